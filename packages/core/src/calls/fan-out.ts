import { abortable, cancelledBy, childSignal } from "../base/abort.ts";
import { asProvisoError, callbackFailure, type ProvisoError, withFinished } from "../base/errors.ts";
import { is, type Rule } from "../base/options.ts";
import { itemsForCache } from "../cache/items.ts";
import type { Context } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";
import { JOBS, type Job } from "../context/jobs.ts";
import { runCallback } from "../context/user-code.ts";
import { RETRY_MEMORY } from "../retry/memory.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { runStage, type Stage } from "../stages/stage.ts";
import { glimpseOf } from "../trace/glimpse.ts";
import { watchingSettled } from "./settled-failures.ts";

/**
 * How far an `each` or a `parallel` has come.
 * @example each(settled(answer), { onProgress: ({ done, total }) => console.log(`${done}/${total}`) })
 */
export interface Progress {
  /** The items that have ended, the failed ones included. */
  done: number;
  /** Those of them that threw, or whose failure `settled` caught. */
  failed: number;
  total: number;
}

/** How much runs at once, and who is told of it. */
export interface FanOutOptions {
  /** Default: all of a `parallel`, and 8 items of an `each`. */
  concurrency?: number;
  /** Called each time an item ends. A promise that it gives is awaited, unless the batch has failed. If it throws, the run fails. */
  onProgress?: (progress: Progress) => unknown;
}

export const FAN_OUT_RULES: Record<keyof FanOutOptions, Rule> = {
  concurrency: [is.count[0], (value) => is.count[1](value) || value === Number.POSITIVE_INFINITY],
  onProgress: is.function,
};

/** One execution of an `each` or a `parallel`. */
interface FanOut extends Pick<Job, "stage">, Pick<FanOutOptions, "onProgress"> {
  /** Its jobs are the items of an `each`, and not the calls of a `parallel`. */
  isItem?: true;
  input: unknown;
  count: number;
  concurrency: number;
  /** What a job runs, and on what. */
  jobAt(index: number): { stage: Stage; input: unknown };
  /** Makes the value of the whole from the list of its jobs' values. */
  shaped?(values: unknown[]): unknown;
}

/**
 * Does `count` jobs, in order, some at a time. The first failure cancels the rest, and is thrown once they stop, with
 * the values that were finished.
 */
export async function fanOut(fan: FanOut, context: Context): Promise<unknown> {
  const { isItem, count, concurrency, onProgress, shaped = (values) => values } = fan;
  const { signal, abort, release } = childSignal(context.signal);
  const contextOf = jobContexts(fan, { ...context, signal });
  const asJob = isItem ? itemsForCache(context) : (own: Context) => own;
  const values: unknown[] = new Array(count).fill(undefined);
  const progress: Progress = { done: 0, failed: 0, total: count };
  let next = 0;
  let failure: ProvisoError | undefined;

  function fail(error: unknown): void {
    failure ??= asProvisoError(error);
    abort(cancelledBy(failure));
  }

  /** Gives how the job ended, or nothing if it was cut short and so has neither finished nor failed. */
  async function runJob(index: number): Promise<{ hasFailed: boolean } | undefined> {
    const ending = { hasFailed: false };
    const { stage, input } = fan.jobAt(index);
    const watched = watchingSettled(stage, (error, span) => {
      ending.hasFailed = true;
      if (isItem) span.emit({ type: "item_failed", error });
    });
    const item = isItem && { index, total: count, input: glimpseOf(input, context.settings.scrub) };
    try {
      values[index] = await runStage(watched, input, asJob(contextOf(index)), item);
      return ending;
    } catch (error) {
      const isCutShort = signal.aborted || asProvisoError(error).stopReason === "needs_approval";
      fail(error);
      return isCutShort ? undefined : { hasFailed: true };
    }
  }

  async function work(): Promise<void> {
    while (next < count && !failure) {
      const ending = await runJob(next++);
      if (!ending || !onProgress) continue;
      progress.done++;
      if (ending.hasFailed) progress.failed++;
      const told = (async () => runCallback(context, () => onProgress({ ...progress })))().catch((error) =>
        fail(context.signal.aborted ? error : callbackFailure("onProgress", error)),
      );
      // Once the batch has failed, it no longer waits for the callback.
      await abortable(signal, () => told).catch(fail);
    }
  }
  await Promise.all(Array.from({ length: Math.min(count, concurrency) }, work));
  release();
  if (failure) throw withFinished(failure, shaped(values));
  return shaped(values);
}

/** Gives each job its context, which says which job it is if a retry or a journal needs to know. */
function jobContexts({ stage, input }: FanOut, context: Context): (index: number) => Context {
  const isRetried = !!RETRY_MEMORY.get(context);
  if (!(isRetried || JOURNAL.get(context))) return () => context;
  const whole = { stage, input: isRetried ? fingerprint(input) : "" };
  return (index) => JOBS.set(context, [...(JOBS.get(context) ?? []), { ...whole, index }]);
}
