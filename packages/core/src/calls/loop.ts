import { ProvisoError } from "../base/errors.ts";
import { checkOption, checkOptions, is } from "../base/options.ts";
import { runCallback } from "../context/user-code.ts";
import { type Call, defineCall } from "../run/call.ts";
import type { Compile } from "../run/compile.ts";
import type { Schema } from "../schema/schema.ts";
import { planAround, rejectItems, runStage, type Stage } from "../stages/stage.ts";
import { growingList } from "../step/question.ts";
import { mockable } from "./mock.ts";
import { compileStep, isPrompt, type Prompt, STEP_RULES, type StepOptions, type StepValue } from "./step.ts";

/** How a loop works. `schema` and `ensure` are about one item. */
export interface LoopOptions<S extends Schema | undefined = undefined> extends StepOptions<S> {
  /** Asked after each item. */
  until: (items: StepValue<S>[]) => boolean | Promise<boolean>;
  /** Items, past which it stops with `max_iterations`. Default: `limits.maxIterations`. */
  maxIterations?: number;
}

/** Repeats a step, showing it the items it has given so far, until `until(items)`. Gives the items. */
export function loop<S extends Schema | undefined = undefined, Input = unknown>(
  prompt: Prompt<Input>,
  options: LoopOptions<S>,
): Call<StepValue<S>[], Input> {
  checkOption("loop", "the prompt", prompt, isPrompt);
  checkOptions("loop", options, { ...STEP_RULES, until: is.function, maxIterations: is.count });
  checkOption("loop", "until", options.until, is.function);
  const { until, maxIterations: ownMax, label, ...stepOptions } = options;

  const compile: Compile = async (settings, problems) => {
    const body = await compileStep(prompt, stepOptions, settings, problems);
    const maxIterations = ownMax ?? settings.limits.maxIterations;
    return {
      plan: planAround({ kind: "loop", label, policy: { maxIterations } }, [body], () => maxIterations),
      async predict(input) {
        const items: StepValue<S>[] = [];
        while (items.length < maxIterations) {
          const known = await body.predict(input, soFar([...items]));
          if (!known) break;
          items.push(known.value as StepValue<S>);
          const [isDone] = await Promise.allSettled([(async () => until([...items]))()]);
          // An `until` that throws will say so when it is run.
          if (isDone.status === "rejected") break;
          if (isDone.value) return { value: items, isCertain: false };
        }
        return undefined;
      },
      async execute(input, context) {
        const items: StepValue<S>[] = [];
        const copy = growingList();
        const next: Stage = {
          plan: body.plan,
          execute: (_, inner) => body.execute(input, inner, soFar(copy(items))),
        };
        while (items.length < maxIterations) {
          items.push((await runStage(next, input, context)) as StepValue<S>);
          if (await runCallback({ ...context, settings }, () => until([...items]))) return items;
        }
        throw new ProvisoError("max_iterations", `The loop was not done after ${maxIterations} iterations.`, {
          partial: items,
        });
      },
      reject: rejectItems("a loop", body),
    };
  };
  return defineCall(mockable(label, compile));
}

function soFar(items: unknown[]) {
  return { data: items.length > 0 ? { answers_so_far: items } : {} };
}
