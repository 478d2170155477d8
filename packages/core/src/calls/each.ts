import { checkOption, checkOptions } from "../base/options.ts";
import { predictItems } from "../cache/items.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compilerOf } from "../run/compile.ts";
import { planAround, rejectItems } from "../stages/stage.ts";
import { FAN_OUT_RULES, type FanOutOptions, fanOut } from "./fan-out.ts";
import { allKnown } from "./parallel.ts";

/**
 * Runs a call on each item of its input, and gives the values in order. The first failure cancels the rest, and
 * `error.partial` has the values that were finished. To go on past failures, put `settled` around the call.
 * @example each(settled(answer), { onProgress: ({ done, total }) => console.log(`${done}/${total}`) })
 */
export function each<T, Item = unknown>(
  call: Work<T, Item>,
  options: FanOutOptions = {},
): Call<T[], readonly Item[]> {
  const compile = compilerOf("each", call);
  checkOptions("each", options, FAN_OUT_RULES);
  const { concurrency = 8, onProgress } = options;

  return defineCall(async (settings, problems) => {
    const inner = await compile(settings, problems);
    /** The most items that it can be given: undefined until a plan looks, and null if that cannot be told. */
    let most: number | null | undefined;
    const policy = { concurrency: Number.isFinite(concurrency) ? concurrency : "unlimited" };
    return {
      plan: planAround({ kind: "each", policy }, [inner], () => most ?? null),
      reject: rejectItems("each", inner),
      async execute(input, context) {
        checkOption("each", "its input", input, ["a list", Array.isArray]);
        const items = [...(input as unknown[])];
        const jobAt = (at: number) => ({ stage: inner, input: items[at] });
        const count = items.length;
        return fanOut(
          { stage: compile, isItem: true, input, count, concurrency, onProgress, jobAt },
          context,
        );
      },
      async predict(input) {
        const items: unknown[] | undefined = Array.isArray(input?.value) ? input.value : undefined;
        most = items && input?.isCertain && most !== null ? Math.max(most ?? 0, items.length) : null;
        if (!input || !items) return void (await inner.predict?.(undefined));
        const known = allKnown(
          await predictItems(settings, items, (value) => inner.predict?.({ ...input, value })),
        );
        return known && { ...known, isCertain: known.isCertain && input.isCertain };
      },
    };
  });
}
