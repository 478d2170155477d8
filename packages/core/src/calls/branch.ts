import { checkOption, checkOptions, is } from "../base/options.ts";
import { type Call, defineCall } from "../run/call.ts";
import type { Compile } from "../run/compile.ts";
import { mockable } from "./mock.ts";
import { compileStep, isPrompt, type Prompt, STEP_RULES, type StepOptions } from "./step.ts";

/** How a decision is made. */
export interface BranchOptions extends Pick<StepOptions, "context" | "system" | "label" | "model"> {}

const { context, system, label, model } = STEP_RULES;
const YES_OR_NO = { type: "boolean" };

/** One decision by the model, with no tools: one of `choices`, or without them, a boolean. */
export function branch<const Choice extends string, Input = unknown>(
  prompt: Prompt<Input>,
  options: BranchOptions & { choices: readonly Choice[] },
): Call<Choice, Input>;
/** One decision by the model, with no tools: yes or no. */
export function branch<Input = unknown>(prompt: Prompt<Input>, options?: BranchOptions): Call<boolean, Input>;
export function branch(
  prompt: Prompt<never>,
  options: BranchOptions & { choices?: readonly string[] } = {},
): Call<unknown, never> {
  checkOption("branch", "the prompt", prompt, isPrompt);
  checkOptions("branch", options, {
    context,
    system,
    label,
    model,
    choices: [
      "a list of different names that is not empty",
      (value) =>
        Array.isArray(value) &&
        value.length > 0 &&
        new Set(value).size === value.length &&
        value.every(is.text[1]),
    ],
  });
  const { choices, ...own } = options;
  const schema = choices ? { type: "string", enum: [...choices] } : YES_OR_NO;

  const compile: Compile = async (settings, problems) => {
    // With no tools, each turn but the first follows a correction.
    const maxTurns = Math.min(settings.limits.maxTurns, settings.limits.maxCorrections + 1);
    const stage = await compileStep(prompt, { ...own, schema, tools: [], maxTurns }, settings, problems);
    Object.assign(stage.plan, {
      kind: "branch",
      ...(choices && { policy: { choices: choices.join(" | ") } }),
    });
    return stage;
  };
  return defineCall(mockable(own.label, compile));
}
