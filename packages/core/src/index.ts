export { abortable, after, childSignal, MAX_TIMER_MS } from "./base/abort.ts";
export { attached } from "./base/attached.ts";
export { encodingOf } from "./base/encoding.ts";
export {
  asProvisoError,
  Halt,
  type Handoff,
  ModelError,
  messageOf,
  misconfigured,
  type PendingCall,
  ProvisoError,
  type StopReason,
} from "./base/errors.ts";
export { lazyPattern } from "./base/lazy-pattern.ts";
export { pack, unpack } from "./base/lossless.ts";
export {
  checkOption,
  checkOptions,
  type Duration,
  durationText,
  given,
  is,
  milliseconds,
  nearest,
  oneOf,
  type Rule,
} from "./base/options.ts";
export { peerError } from "./base/peers.ts";
export { publicCalls } from "./base/public-calls.ts";
export { ToolError } from "./base/tool-error.ts";
export { isRecord } from "./base/type-guards.ts";
export { addUsage, noUsage, type TokenUsage, type Usage } from "./base/usage.ts";
export { type AgentOptions, agent } from "./calls/agent.ts";
export { ask } from "./calls/ask.ts";
export { type BranchOptions, branch } from "./calls/branch.ts";
export { type CacheOptions, cache } from "./calls/cache.ts";
export { type CommandOptions, command, prompt } from "./calls/command.ts";
export { type Conversation, type ConversationOptions, conversation } from "./calls/conversation.ts";
export { each } from "./calls/each.ts";
export { fallback } from "./calls/fallback.ts";
export type { Progress } from "./calls/fan-out.ts";
export { type Logger, log } from "./calls/log.ts";
export { type LoopOptions, loop } from "./calls/loop.ts";
export { mock } from "./calls/mock.ts";
export { parallel } from "./calls/parallel.ts";
export { pipe } from "./calls/pipe.ts";
export { type RetryOptions, retry } from "./calls/retry.ts";
export { route } from "./calls/route.ts";
export { type Settled, settled } from "./calls/settled.ts";
export { type StepOptions, step } from "./calls/step.ts";
export type {
  ConversationSnapshot,
  StoredConversation,
  StoredConversationOptions,
} from "./calls/stored-conversation.ts";
export { type TaskContext, type TaskOptions, task } from "./calls/task.ts";
export { timeout } from "./calls/timeout.ts";
export { withModel } from "./calls/with-model.ts";
export { currentCall } from "./context/ambient.ts";
export type { CurrentCall } from "./context/current-call.ts";
export { caller, withCaller } from "./context/with-caller.ts";
export { type CalledOptions, called } from "./contracts/called.ts";
export { type AnyCheck, type ChangeCheck, type Check, isAnyChecks } from "./contracts/checks.ts";
export { ContractViolation, type EnsureOptions, type RequireOptions } from "./contracts/contract.ts";
export { ensureChange, ensures, requires } from "./contracts/decorators.ts";
export { type GroundedOptions, grounded } from "./contracts/grounded.ts";
export { invariant } from "./contracts/invariant.ts";
export type { ToolOptions } from "./contracts/tool-options.ts";
export { onWholeResult } from "./contracts/whole-result.ts";
export { handoff } from "./guards/handoff.ts";
export { type Attachment, attachment } from "./model/attachment.ts";
export type * from "./model/message.ts";
export type * from "./model/model.ts";
export { ownWordsIn } from "./model/own-words.ts";
export type { Price } from "./model/price.ts";
export { forbidRealModels, isModel, resolveModel } from "./model/resolve-model.ts";
export { isSummary, startsWith } from "./model/transcript.ts";
export { installPlatform } from "./platform.ts";
export type { RunDetails, RunSummary } from "./records/record.ts";
export { type Runs, runs } from "./records/runs.ts";
export { patterns } from "./redaction/patterns.ts";
export { type Redactor, scrubJson } from "./redaction/redact.ts";
export type { Call, ValueOf, Work } from "./run/call.ts";
export { type Plan, plan } from "./run/plan.ts";
export { prepare, type RunOptions, settingsFor } from "./run/prepare.ts";
export type { ResponseOptions } from "./run/response.ts";
export { type Run, resolve, run } from "./run/run.ts";
export type { RunResult } from "./run/run-result.ts";
export { compact, withUsedDefinitions } from "./schema/definitions.ts";
export * from "./schema/extraction.ts";
export { fingerprint, sha256 } from "./schema/fingerprint.ts";
export * from "./schema/json-schema.ts";
export { MAX_STORED_DEPTH, parseJson, readJson, storable, writeJson } from "./schema/json-text.ts";

export { type Infer, type Schema, schemaOf, shapeOf, type TypeSchema } from "./schema/schema.ts";
export { brief, head, toJson } from "./schema/to-json.ts";
export type { ApprovalRequest, Approver, Decision } from "./settings/approver.ts";
export { type Bind, type Bound, checkBound, isBind } from "./settings/bind.ts";
export type { Budget } from "./settings/budget.ts";
export type { Store } from "./settings/cache-store.ts";
export { type Caller, isCaller, KnownCaller, type Register, whyNotOwner } from "./settings/caller.ts";
export type { Hook } from "./settings/hook.ts";
export { isJournalStore, type JournalStore } from "./settings/journal-store.ts";
export type { Limits } from "./settings/limits.ts";
export type { Asked } from "./settings/mock-table.ts";
export { type KillSwitch, killSwitch, type Policy } from "./settings/policy.ts";
export { configure, type Defaults } from "./settings/settings.ts";
export type { PlanStage } from "./stages/stage.ts";
export type { RunEvent } from "./stream/run-events.ts";
export { tool } from "./tools/decorator.ts";
export { defineTool, type FunctionTool } from "./tools/definition.ts";
export { lookalikeWarnings } from "./tools/lookalikes.ts";
export { checkIsBound, type Tool } from "./tools/offer.ts";
export { parseStrictly } from "./tools/parse-strictly.ts";
export type { CallOptions, ToolResult } from "./toolset/direct-calls.ts";
export { isToolSources, type ToolSource, Toolset, type ToolsetOptions, toolset } from "./toolset/toolset.ts";
export * from "./trace/readers.ts";
export type { Trace } from "./trace/trace.ts";
export type { TraceEvent } from "./trace/trace-events.ts";
