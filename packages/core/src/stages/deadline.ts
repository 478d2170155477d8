import { after, childSignal, sleep } from "../base/abort.ts";
import { Halt, hasFinished, ProvisoError, withFinished } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { CALLED_OFF, durably, JOURNAL, type Operation, TIMERS } from "../context/durable.ts";
import type { TimeLimit } from "../settings/settings.ts";

/** A time limit on some work. */
interface Deadline extends TimeLimit {
  /** Tells it from others in a journal. Without a name it is not journaled. */
  name?: string;
}

/** A replay holds a timer back. Work that hangs meanwhile is stopped after its limit, or after this if that is longer. */
const REPLAY_MS = 60_000;

/** Does work, and aborts it when its time is up. A journal keeps which came first, as a replay takes no time. */
export async function withDeadline<T>(
  { ms, name, expire }: Deadline,
  context: Context,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  const [inner, clock] = [childSignal(context.signal), childSignal(context.signal)];
  let hasSucceeded = false;
  let stopWatching: (() => void) | undefined;
  async function perform(): Promise<null> {
    stopWatching?.();
    try {
      if (ms > 0) await sleep(ms, clock.signal);
    } catch (cause) {
      if (hasSucceeded) return null;
      // As a failure, it is forgotten with the work's own, so that a resumed run has the limit again.
      throw new ProvisoError(CALLED_OFF, "The work had failed before its time was up.", { cause });
    }
    throw expire();
  }
  const operation: Operation<null> | undefined =
    name === undefined || !JOURNAL.get(context)
      ? undefined
      : {
          kind: "timer",
          name,
          identity: () => null,
          until: clock.signal,
          perform,
          save: () => null,
          load: () => null,
        };
  // The journal has no place for this timeout, so it is a `Halt`, which no `retry` or `fallback` goes on from.
  let hung: Halt | undefined;
  if (operation && JOURNAL.get(context)?.isReplaying())
    stopWatching = after(Math.max(ms, REPLAY_MS), () => {
      const { stopReason, message } = expire();
      hung = new Halt(stopReason, message);
      inner.abort(hung);
    });
  const timer = operation ? durably(operation, context) : perform();
  const timed = operation ? TIMERS.set(context, [...(TIMERS.get(context) ?? []), operation]) : context;
  const expiry = timer.then(
    () => undefined,
    (error: ProvisoError) => {
      if (error.stopReason === CALLED_OFF) return undefined;
      inner.abort(error);
      return error;
    },
  );
  // A limit that has passed already lets nothing start.
  if (ms <= 0) await expiry;

  const [outcome] = await Promise.allSettled([work({ ...timed, signal: inner.signal })]);
  hasSucceeded = outcome.status === "fulfilled";
  stopWatching?.();
  clock.abort(outcome.status === "rejected" ? outcome.reason : undefined);
  const error = hung ?? (await expiry);
  inner.release();
  clock.release();
  if (outcome.status === "rejected") {
    const { reason } = outcome;
    if (reason instanceof Halt || !error) throw reason;
    throw hasFinished(reason) ? withFinished(error, reason.partial) : error;
  }
  if (error) throw error;
  return outcome.value;
}
