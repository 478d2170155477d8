import type { Contract } from "../contracts/contract.ts";
import { isMessage } from "../contracts/decorators.ts";
import { messageOf } from "../errors.ts";
import type { Model } from "../model/model.ts";
import { checkOption, checkOptions, given, is, type Rule } from "../options.ts";
import { abortable } from "../run/abort.ts";
import type { Scope } from "../run/frame.ts";
import { isModel, override, resolveModel, type Settings } from "../run/settings.ts";
import { brokenStage, type PlanStage, type Stage } from "../run/stage.ts";
import { type Infer, isSchema, type Schema } from "../schema/schema.ts";
import { executeStep } from "../step/execute.ts";
import { TRIES } from "../step/request.ts";
import { answerFor, setUp } from "../step/set-up.ts";
import { isToolSources, type ToolSource, Toolset } from "../tools/toolset.ts";
import { type Call, defineCall } from "./call.ts";
import { mockable } from "./mock.ts";

/** Text, or a function of the stage's input that gives it. */
export type Prompt<Input> = string | ((input: Input) => string | Promise<string>);

/** The value of a step with this schema: text if it has none. */
export type StepValue<S> = [S] extends [undefined] ? string : Infer<S>;

/** How a step works. */
export interface StepOptions<S extends Schema | undefined = undefined> {
  /** What the value must fit. Without it the value is text. */
  schema?: S;
  /** Data to show the model with the prompt. */
  context?: unknown;
  tools?: readonly ToolSource[];
  system?: string;
  /** Checks on the value. A failed one's message goes back to the model. */
  ensure?: readonly (readonly [
    predicate: (value: StepValue<S>) => boolean | Promise<boolean>,
    message: string | ((value: StepValue<S>) => string),
  ])[];
  /** The step's name in plans, traces and `mocks`. */
  label?: string;
  model?: string | Model;
  maxTurns?: number;
}

export const STEP_RULES: Record<keyof StepOptions, Rule> = {
  schema: isSchema,
  context: is.anything,
  tools: isToolSources,
  system: is.text,
  ensure: [
    "a list of [predicate, message] pairs",
    (value) =>
      Array.isArray(value) &&
      value.every((pair) => Array.isArray(pair) && typeof pair[0] === "function" && isMessage[1](pair[1])),
  ],
  label: is.text,
  model: isModel,
  maxTurns: is.count,
};

/** A step's stage, which `loop` hands more data. */
interface StepStage extends Stage {
  execute(input: unknown, scope: Scope, more?: Record<string, unknown>): Promise<unknown>;
}

/**
 * The model works, with tools, to a value that fits `schema`. In a pipe it is shown its input, unless its prompt is a
 * function of that input.
 */
export function step<S extends Schema | undefined = undefined, Input = unknown>(
  prompt: Prompt<Input>,
  options: StepOptions<S> = {},
): Call<StepValue<S>, Input> {
  checkOption("step", "the prompt", prompt, isMessage);
  checkOptions("step", options, STEP_RULES);
  const own = { ...options };
  return defineCall(
    mockable(own.label, (settings, problems) => compileStep(prompt, own, settings, problems)),
  );
}

export async function compileStep<S extends Schema | undefined, Input>(
  prompt: Prompt<Input>,
  options: StepOptions<S>,
  inherited: Settings,
  problems: string[],
): Promise<StepStage> {
  const { label, model, maxTurns, context, ensure = [] } = options;
  const settings = override(inherited, { model, limits: { maxTurns } });
  const checks = ensure.map(([predicate, message]): Contract => ({ kind: "ensure", predicate, message }));
  const plan: PlanStage = {
    kind: "step",
    ...given({ label, prompt: typeof prompt === "string" ? prompt : undefined }),
    ensures: messagesOf(checks),
    cached: !!settings.cache,
    maxModelRequests: settings.limits.maxTurns * TRIES,
    stages: [],
  };

  // A mock needs no model and no tools, but is still held to the schema.
  let reject: Stage["reject"];
  try {
    const answer = await answerFor(options.schema, checks);
    reject = (value) => answer.reject(value);
    const tools = Toolset.tools(new Toolset(options.tools ?? []));
    plan.tools = [...tools].map(([name, tool]) => ({
      name,
      ...given({ effect: tool.options.effect }),
      requires: messagesOf(tool.preconditions),
      ensures: messagesOf(tool.postconditions),
    }));
    for (const tool of tools.values()) await Promise.all([tool.input.prepare(), tool.output?.prepare()]);
    const setup = setUp(resolveModel(settings.model), options.system, tools, answer);
    plan.model = setup.model.id;

    const execute: StepStage["execute"] = async (input, scope, more) => {
      const text =
        typeof prompt === "string" ? prompt : await abortable(scope.signal, () => prompt(input as Input));
      checkOption("step", "what the prompt function gives", text, is.text);
      const data = { context, input: typeof prompt === "string" ? input : undefined, ...more };
      return executeStep(setup, { prompt: text, data }, { scope, settings });
    };
    return { plan, reject, execute };
  } catch (error) {
    return { ...brokenStage(plan, error, problems), reject: reject ?? (async () => messageOf(error)) };
  }
}

function messagesOf(contracts: readonly Contract[]): string[] {
  return contracts.map(({ message }) =>
    typeof message === "string" ? message : "(message made at run time)",
  );
}
