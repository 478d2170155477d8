import { cancelledBy, childSignal } from "../base/abort.ts";
import { asProvisoError, type ProvisoError } from "../base/errors.ts";
import { is, type Rule } from "../base/options.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { JOBS, type Job } from "../context/jobs.ts";
import { RETRY_MEMORY } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";

/** How much runs at once. */
export interface FanOutOptions {
  /** Default: all of a `parallel`, and 8 items of an `each`. */
  concurrency?: number;
}

export const FAN_OUT_RULES: Record<keyof FanOutOptions, Rule> = {
  concurrency: [is.count[0], (value) => is.count[1](value) || value === Number.POSITIVE_INFINITY],
};

/** One execution of an `each` or a `parallel`. */
interface FanOut extends Pick<Job, "stage" | "isItem"> {
  input: unknown;
  count: number;
  concurrency: number;
}

/** Does `count` jobs, in order, some at a time. The first failure cancels the rest, and is thrown once they stop. */
export async function fanOut(
  { stage, isItem, input, count, concurrency }: FanOut,
  context: Context,
  job: (index: number, context: Context) => Promise<unknown>,
): Promise<unknown[]> {
  const { signal, abort, release } = childSignal(context.signal);
  const inner = { ...context, signal };
  const isRetried = !!RETRY_MEMORY.get(context);
  const needsJobs = isRetried || JOURNAL.get(context) || context.settings.cache;
  const whole = needsJobs && { stage, input: isRetried ? fingerprint(input) : "", ...(isItem && { isItem }) };
  const contextOf = (index: number) =>
    whole ? JOBS.set(inner, [...(JOBS.get(context) ?? []), { ...whole, index }]) : inner;
  const values: unknown[] = new Array(count);
  let next = 0;
  let failure: ProvisoError | undefined;

  async function work(): Promise<void> {
    while (next < count && !failure) {
      const index = next++;
      try {
        values[index] = await job(index, contextOf(index));
      } catch (error) {
        failure ??= asProvisoError(error);
        abort(cancelledBy(failure));
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(count, concurrency) }, work));
  release();
  if (failure) throw failure;
  return values;
}
