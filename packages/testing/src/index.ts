export { forbidRealModels } from "@proviso/core";
export {
  type EvalCase,
  type EvalProgress,
  type EvaluateOptions,
  EvaluationError,
  evaluate,
} from "./evals/evaluate.ts";
export type { Grader } from "./evals/grade.ts";
export type { EvalReport, Trial } from "./evals/report.ts";
export { type RecordedOptions, recorded } from "./recording/recorded.ts";
export type { Responder, Script } from "./script.ts";
export {
  type ScriptedModel,
  type ScriptedOptions,
  scriptedModel,
} from "./scripted-model.ts";
export type { ScriptedReply } from "./scripted-reply.ts";
