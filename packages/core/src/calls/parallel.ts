import { checkOption, checkOptions } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { Call, defineCall, type InputOfAll, type ValueOf, type Work } from "../run/call.ts";
import { compileAll, compilerOf } from "../run/compile.ts";
import { type Prediction, planAround, type Stage } from "../stages/stage.ts";
import { FAN_OUT_RULES, type FanOutOptions, fanOut } from "./fan-out.ts";

type Works<Input> = readonly Work<unknown, Input>[] | { readonly [name: string]: Work<unknown, Input> };
type Values<W> = { -readonly [Key in keyof W]: ValueOf<W[Key]> };
type Members<W> = W extends readonly unknown[] ? W[number] : W[keyof W];

/**
 * Runs calls at once, each on the same input, and gives their values in the same shape. The first failure cancels
 * the rest, and `error.partial` has the values that were finished.
 * @example parallel({ summary: step("Summarise."), isSpam: branch("Is it spam?") })
 */
export function parallel<const W extends Works<Input>, Input = InputOfAll<Members<W>>>(
  calls: W,
  options?: FanOutOptions,
): Call<Values<W>, Input>;
export function parallel(calls: object, options: FanOutOptions = {}): Call<unknown> {
  const isList = Array.isArray(calls);
  checkOption("parallel", "its first argument", calls, [
    "a list or a record of calls, as in parallel([a, b])",
    () => isList || (isRecord(calls) && !(calls instanceof Call) && !(Symbol.iterator in calls)),
  ]);
  checkOptions("parallel", options, FAN_OUT_RULES);
  const entries = Object.entries(isList ? Array.from(calls) : calls);
  const compilers = entries.map(([name, work]) => compilerOf(`Item ${name} of parallel`, work));
  const shaped = (values: unknown[]) =>
    isList ? values : Object.fromEntries(entries.map(([name], at) => [name, values[at]]));
  const { concurrency = Number.POSITIVE_INFINITY, onProgress } = options;

  return defineCall(async (settings, problems) => {
    const stages = await compileAll(compilers, settings, problems);
    const policy = Number.isFinite(concurrency) ? { concurrency } : undefined;
    return {
      plan: planAround({ kind: "parallel", policy }, stages),
      execute(input, context) {
        const jobAt = (at: number) => ({ stage: stages[at] as Stage, input });
        const count = stages.length;
        return fanOut({ stage: compilers, input, count, concurrency, onProgress, jobAt, shaped }, context);
      },
      async predict(input) {
        // One at a time, so that a step which is asked twice is given its cache entries in the order of a run.
        const predictions: (Prediction | undefined)[] = [];
        for (const stage of stages) predictions.push(await stage.predict?.(input));
        const known = allKnown(predictions);
        return known && { ...known, value: shaped(known.value) };
      },
      async reject(value, schemaOnly) {
        if (!(isList ? Array.isArray(value) : isRecord(value)))
          return `this parallel gives ${isList ? "a list" : "a record"}.`;
        for (const [at, [name]] of entries.entries()) {
          const why = await stages[at]?.reject?.(Reflect.get(value as object, name), schemaOnly);
          if (why) return `in item ${name}, ${why}`;
        }
        return undefined;
      },
    };
  });
}

/** A list that is known only if each of its items is. */
export function allKnown(items: (Prediction | undefined)[]): (Prediction & { value: unknown[] }) | undefined {
  if (!items.every((item) => item !== undefined)) return undefined;
  return { value: items.map(({ value }) => value), isCertain: items.every(({ isCertain }) => isCertain) };
}
