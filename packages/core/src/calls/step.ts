import { messageOf, misconfigured, ProvisoError } from "../base/errors.ts";
import { checkOption, checkOptions, given, is, type Rule } from "../base/options.ts";
import { mayCacheStep, policyFor, whyNotWith } from "../cache/cacheability.ts";
import { cachePrediction } from "../cache/prediction.ts";
import { codeToJoin } from "../context/ambient.ts";
import type { Context } from "../context/context.ts";
import { currentConversation } from "../context/open-conversations.ts";
import { runCallback } from "../context/user-code.ts";
import { warnOfPrerequisites } from "../contracts/called.ts";
import { type AnyCheck, isAnyChecks, toContracts } from "../contracts/checks.ts";
import { asCheck } from "../contracts/command-checks.ts";
import { describeContract } from "../contracts/contract.ts";
import type { Content } from "../model/attachment.ts";
import type { Model } from "../model/model.ts";
import { isModel } from "../model/resolve-model.ts";
import { noteHandedOver, throwHandedOver } from "../provenance/model-text.ts";
import { type Call, defineCall } from "../run/call.ts";
import { type Infer, isSchema, type Schema } from "../schema/schema.ts";
import { override, type Settings } from "../settings/settings.ts";
import { droppedInputError } from "../stages/dropped-input.ts";
import { withPlanInputs } from "../stages/plan-inputs.ts";
import { brokenStage, type PlanStage, type Prediction, type Stage } from "../stages/stage.ts";
import { questionMakers } from "../step/asked.ts";
import { executeStep, predictStep } from "../step/execute.ts";
import { isContent, type Question, wordsOf } from "../step/question.ts";
import { noteQuestion, saidIn } from "../step/said.ts";
import { answerFor, setUp } from "../step/set-up.ts";
import { stepToolsFor } from "../step/step-tools.ts";
import { TRIES } from "../step/tries.ts";
import { checkAwaited } from "../step/unawaited.ts";
import { isToolSources, type ToolSource } from "../toolset/toolset.ts";
import { mockable } from "./mock.ts";

/** Text, a list of texts and attachments, or a function of the stage's input that gives either. */
export type Prompt<Input> = Content | ((input: Input) => Content | Promise<Content>);

export const isPrompt: Rule = [
  "text, a list of texts and attachments, or a function that gives either",
  (value) => isContent[1](value) || typeof value === "function",
];

/** The value of a step with this schema: text if it has none. */
export type StepValue<S> = [S] extends [undefined] ? string : Infer<S>;

/** How a step works. */
export interface StepOptions<S extends Schema | undefined = undefined> {
  /** What the value must fit. Without it the value is text. */
  schema?: S;
  /** Data to show the model with the prompt. */
  context?: unknown;
  /** What the model may call: services, toolsets and defined tools. In an `@agent`, the default is the agent's. */
  tools?: readonly ToolSource[];
  /** The system prompt. In an `@agent`, the default is the agent's. */
  system?: string;
  /** Checks on the value. A failed one's message goes back to the model. */
  ensure?: readonly AnyCheck<[value: StepValue<S>]>[];
  /** The step's name in plans, traces and `mocks`. */
  label?: string;
  /** `"provider:id"`, or a model object. Default: the run's. */
  model?: string | Model;
  /** Model turns, past which it stops with `max_turns`. Default: `limits.maxTurns`. */
  maxTurns?: number;
}

export const STEP_RULES: Record<keyof StepOptions, Rule> = {
  schema: isSchema,
  context: is.anything,
  tools: isToolSources,
  system: is.text,
  ensure: isAnyChecks,
  label: is.text,
  model: isModel,
  maxTurns: is.count,
};

/** More data from `loop`, or the history of a conversation. */
type Extras = Omit<Question, "prompt">;

/** A step's stage, which the calls that are made of steps can hand more than an input. */
export interface StepStage extends Stage {
  execute(input: unknown, context: Context, extras?: Extras): Promise<unknown>;
  predict(input: Prediction | undefined, extras?: Extras): Promise<Prediction | undefined>;
}

/**
 * The model works, with tools, to a value that fits `schema`. In a pipe it is shown its input, unless its prompt is a
 * function of that input.
 */
export function step<S extends Schema | undefined = undefined, Input = unknown>(
  prompt: Prompt<Input>,
  options: StepOptions<S> = {},
): Call<StepValue<S>, Input> {
  checkOption("step", "the prompt", prompt, isPrompt);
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
  const { label, model, maxTurns, context: data, ensure = [] } = options;
  const settings = override(inherited, { model, limits: { maxTurns } });
  const { system = settings.agent?.system, tools: sources = settings.agent?.tools ?? [] } = options;
  const checks = toContracts("ensure", "step", ensure).flatMap((check) =>
    check.onViolation ? toContracts("ensure", "step", [asCheck(check, label ?? "step")]) : check,
  );
  const plan: PlanStage = {
    kind: "step",
    ...given({ label, prompt: typeof prompt === "function" ? undefined : wordsOf(prompt) }),
    ensures: checks.map(describeContract),
    maxModelRequests: settings.limits.maxTurns * TRIES,
    stages: [],
  };

  async function questionFor(input: unknown, extras: Extras = {}): Promise<Question> {
    checkAwaited("context", data);
    if (typeof prompt !== "function") {
      checkAwaited("input", input);
      return { ...extras, prompt, data: { context: data, input, ...extras.data } };
    }
    const content = await prompt(input as Input);
    checkOption("step", "what the prompt function gives", content, isContent);
    return { ...extras, prompt: content, data: { context: data, ...extras.data } };
  }

  questionMakers.set(plan, questionFor);

  // A mock needs no model and no tools, but is still held to the schema.
  let reject: Stage["reject"];
  try {
    const answer = await answerFor(options.schema, checks);
    reject = (value, schemaOnly) => answer.reject(value, schemaOnly);
    checkAwaited("context", data);
    if (typeof data === "function")
      throw misconfigured(
        "context is a function, which the model cannot be shown. Give data, or make the prompt a function of the input.",
      );
    const offered = stepToolsFor(sources, settings);
    const { listing } = offered;
    plan.tools = listing.described;
    if (listing.hasAgent) plan.maxModelRequests = null;
    if (!mayCacheStep(listing, settings)) settings.cache = undefined;
    settings.cache &&= policyFor(settings.cache, offered.tools.size > 0, settings);
    const uncached = settings.cache && whyNotWith(offered.opaque, settings.cache);
    if (uncached) settings.cache = undefined;
    const warnings = uncached ? [...listing.warnings, uncached] : listing.warnings;
    await offered.prepare();
    const setup = await setUp({ label, system, offered, answer }, settings);
    // The steps that its tools and checks await do not share its label.
    settings.label = undefined;
    plan.model = setup.model.id;
    withPlanInputs(() => [typeof prompt === "function" ? null : prompt, data, setup.decided()], plan);
    // What the outermost run is planned with was there before any model had written a word.
    const ahead = codeToJoin() ? undefined : saidIn(typeof prompt === "function" ? [] : prompt, [data]);
    const note = settings.cache && cachePrediction(plan);

    return {
      plan,
      reject,
      async execute(input, context, extras) {
        if (listing.hasMock) context.emit({ type: "mock_used", of: "tool" });
        if (listing.needsOtherTools) warnOfPrerequisites(offered.tools, { ...context, settings });
        if (listing.takesRunBound) context.emit({ type: "run_bound_used" });
        for (const message of warnings) context.span.emit({ type: "warning", message });
        const asking = () => questionFor(input, extras);
        const own = { ...context, settings };
        const asked = typeof prompt === "function" ? runCallback(own, asking) : asking();
        const mayLackInput = input === undefined && typeof prompt === "function" && prompt.length > 0;
        const question = await (mayLackInput ? unlessInputIsMissed(asked, own) : asked);
        const isEchoed = noteQuestion(question, { system, ahead }, own);
        return executeStep(setup, question, own, isEchoed).then(
          (value) => {
            noteHandedOver(own, value, question.history && currentConversation(own));
            return value;
          },
          (error) => throwHandedOver(own, error),
        );
      },
      async predict(input, extras) {
        // A prompt function that cannot take the input will say so when it is run.
        const question = note && input && (await questionFor(input.value, extras).catch(() => undefined));
        return note?.(!!question, question && (await predictStep(setup, question, settings)));
      },
    };
  } catch (error) {
    reject ??= async () => messageOf(error);
    return { ...brokenStage(plan, error, problems), reject, predict: async () => undefined };
  }
}

/** A prompt function that is given no input may have a default. One that needs it fails, or writes "undefined". */
async function unlessInputIsMissed(asked: Promise<Question>, context: Context): Promise<Question> {
  const question = await asked.catch((error) => {
    const isMissed =
      error instanceof TypeError || (error instanceof ProvisoError && error.stopReason === "configuration");
    throw (isMissed && droppedInputError(context, error)) || error;
  });
  const error = /\bundefined\b/.test(wordsOf(question.prompt)) && droppedInputError(context);
  if (error) throw error;
  return question;
}
