import { misconfigured } from "../base/errors.ts";
import { runCallback, withoutRuns } from "../context/user-code.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { type Compile, compilerOf } from "../run/compile.ts";
import type { Inferring, Unneeded } from "../run/needed-input.ts";
import { knownLabels } from "../settings/known-labels.ts";
import type { Asked } from "../settings/mock-table.ts";
import type { Settings } from "../settings/settings.ts";
import type { PlanStage, Stage } from "../stages/stage.ts";
import { askedOf } from "../step/asked.ts";
import { showWhole } from "../stream/sink.ts";

/**
 * Replaces a call with a value, or a function of its input. The value is held to the call's schema and checks. A
 * function that declares a second parameter gets the step's `{ prompt, context }` in it.
 * @example mock(draft, (ticket, { prompt }) => `A reply to: ${prompt}`)
 */
export function mock<T, Input = unknown, Takes extends unknown[] = []>(
  call: Work<T, Input>,
  value: (NoInfer<T> | ((input: Input, asked: Asked) => NoInfer<T> | PromiseLike<NoInfer<T>>)) &
    Inferring<Takes, (...args: Takes) => unknown>,
): Call<T, Takes extends [] ? Unneeded<Input> : Input> {
  const compile = compilerOf("mock", call);
  return defineCall(async (settings, problems) =>
    mockStage(await compile(settings, []), value, settings, problems),
  );
}

/** Gives a call its label. A run's `mocks` can then replace it, and the requests of unlabelled steps inside carry it. */
export function mockable(label: string | undefined, compile: Compile): Compile {
  if (label === undefined) return compile;
  knownLabels.set(label, true);
  return async (settings, problems) => {
    const found = settings.mocks?.find(label);
    return found
      ? mockStage(await compile(settings, []), found.value, settings, problems, label)
      : compile({ ...settings, label }, problems);
  };
}

/**
 * The real stage's problems, such as having no model, do not count: it never runs.
 * @param mocked Its label in the run's `mocks`, if the mock comes from there.
 */
async function mockStage(
  real: Stage,
  replacement: unknown,
  settings: Settings,
  problems: string[],
  mocked?: string,
): Promise<Stage> {
  const label = real.plan.label ?? real.plan.prompt;
  const plan: PlanStage = { kind: "mock", ...(label && { label }), maxModelRequests: 0, stages: [] };
  const problemWith = async (value: unknown) => {
    const why = await real.reject?.(value);
    return why && `The mock of ${label ? `"${label}"` : real.plan.kind} is wrong: ${why}`;
  };
  // A function's value is checked when it is given, and so is one whose check awaits a call.
  const early =
    typeof replacement === "function" ? undefined : await withoutRuns(() => problemWith(replacement));
  if (early?.value) problems.push(early.value);

  return {
    plan,
    reject: real.reject,
    predict: async () =>
      typeof replacement === "function" ? undefined : { value: replacement, isCertain: true },
    async execute(input, context) {
      context.emit({ type: "mock_used", of: "call", label: mocked });
      let value = replacement;
      if (!early) {
        const own = { ...context, settings };
        // Only a function that asks for the prompt has it made, since a prompt function may need an input that a test lacks.
        if (typeof replacement === "function")
          value = await runCallback(own, async () =>
            replacement.length < 2 ? replacement(input) : replacement(input, await askedOf(real.plan, input)),
          );
        const problem = await runCallback(own, () => problemWith(value));
        if (problem) throw misconfigured(problem);
      }
      if (real.plan.kind === "step" && typeof value === "string") showWhole(value, context);
      return value;
    },
  };
}
