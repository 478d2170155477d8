import { misconfigured, type ProvisoError } from "../base/errors.ts";
import { Attempts } from "../retry/attempts.ts";
import { type Call, defineCall, type InputOfAll, type ValueOf, type Work } from "../run/call.ts";
import { compileAll, compilerOf } from "../run/compile.ts";
import { planAround, rejectUnlessAny, type Stage } from "../stages/stage.ts";

/**
 * Gives the value of the first call that succeeds. It moves on after a provider's failure and after whatever `retry`
 * would retry. As there, no write runs again: the same step on another model goes on from its transcript.
 * @example fallback(draft, withModel(draft, "openai:gpt-6-luna"))
 */
export function fallback<T, Input = unknown>(
  first: Work<T, Input>,
  second: Work<T, Input>,
  ...others: Work<T, Input>[]
): Call<T, Input>;
export function fallback<
  const Works extends readonly [Work<unknown, never>, Work<unknown, never>, ...Work<unknown, never>[]],
>(...works: Works): Call<ValueOf<Works[number]>, InputOfAll<Works[number]>>;
export function fallback(...works: unknown[]): Call<unknown> {
  if (works.length < 2) throw misconfigured("fallback needs a call, and at least one to fall back on.");
  const compilers = works.map((work, index) => compilerOf(`Choice ${index + 1} of fallback`, work));
  return defineCall(async (settings, problems) => {
    const stages = await compileAll(compilers, settings, problems);
    return {
      plan: planAround({ kind: "fallback" }, stages),
      reject: rejectUnlessAny(stages),
      async predict(input) {
        return (await Promise.all(stages.map((stage) => stage.predict?.(input))))[0];
      },
      async execute(input, context) {
        const tries = new Attempts({ ...context, settings });
        for (let index = 0; ; index++) {
          const { value, error } = await tries.make(stages[index] as Stage, input);
          if (!error) return value;
          if (index === stages.length - 1 || !mayMoveOnFrom(error)) throw error;
          await tries.rewind(error, "There was no fallback");
          context.span.emit({
            type: "retry",
            attempt: index + 2,
            waitMs: 0,
            error: error.message,
            isFallback: true,
          });
        }
      },
    };
  });
}

/** Whether other work may follow a failure. One provider's refusal of a request says nothing of another request. */
export function mayMoveOnFrom(error: ProvisoError): boolean {
  return error.retryable || error.stopReason === "model_error";
}
