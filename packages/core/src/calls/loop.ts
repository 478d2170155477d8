import { isMessage } from "../contracts/decorators.ts";
import { ProvisoError } from "../errors.ts";
import { checkOption, checkOptions, is } from "../options.ts";
import { abortable } from "../run/abort.ts";
import { runStage, type Stage, times } from "../run/stage.ts";
import type { Schema } from "../schema/schema.ts";
import { type Call, type Compile, defineCall } from "./call.ts";
import { mockable } from "./mock.ts";
import { compileStep, type Prompt, STEP_RULES, type StepOptions, type StepValue } from "./step.ts";

/** How a loop works. `schema` and `ensure` are about one item. */
export interface LoopOptions<S extends Schema | undefined = undefined> extends StepOptions<S> {
  /** Asked after each item. */
  until: (items: StepValue<S>[]) => boolean | Promise<boolean>;
  maxIterations?: number;
}

/** Repeats a step, showing it the items it has given so far, until `until(items)`. Gives the items. */
export function loop<S extends Schema | undefined = undefined, Input = unknown>(
  prompt: Prompt<Input>,
  options: LoopOptions<S>,
): Call<StepValue<S>[], Input> {
  checkOption("loop", "the prompt", prompt, isMessage);
  checkOptions("loop", options, { ...STEP_RULES, until: is.function, maxIterations: is.count });
  checkOption("loop", "until", options.until, is.function);
  const { until, maxIterations: ownMax, label, ...stepOptions } = options;

  const compile: Compile = async (settings, problems) => {
    const body = await compileStep(prompt, stepOptions, settings, problems);
    const maxIterations = ownMax ?? settings.limits.maxIterations;
    return {
      plan: {
        kind: "loop",
        ...(label && { label }),
        policy: { maxIterations },
        maxModelRequests: times(maxIterations, body.plan),
        stages: [body.plan],
      },
      async execute(input, scope) {
        const items: StepValue<S>[] = [];
        const next: Stage = {
          plan: body.plan,
          execute: (_, inner) =>
            body.execute(input, inner, items.length > 0 ? { answers_so_far: [...items] } : {}),
        };
        while (items.length < maxIterations) {
          items.push((await runStage(next, input, scope)) as StepValue<S>);
          if (await abortable(scope.signal, () => until([...items]))) return items;
        }
        throw new ProvisoError("max_iterations", `The loop was not done after ${maxIterations} iterations.`, {
          partial: items,
        });
      },
      async reject(items) {
        if (!Array.isArray(items)) return "a loop gives a list.";
        for (const [index, item] of items.entries()) {
          const why = await body.reject?.(item);
          if (why) return `in item ${index}, ${why}`;
        }
        return undefined;
      },
    };
  };
  return defineCall(mockable(label, compile));
}
