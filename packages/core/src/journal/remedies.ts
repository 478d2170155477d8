import { type Arrival, isWrapper } from "./arrival.ts";
import { differences } from "./differences.ts";
import type { PastOperation } from "./past.ts";
import type { Script } from "./script.ts";

/**
 * A way to continue a replay when the program does not ask for the next recorded operation. Every remedy leaves the
 * work that the run has done valid.
 */
export type Remedy<Waiting> =
  /**
   * Treats the arrival as the recorded operation. They differ only in model or tools, or in a way that a person
   * accepted.
   */
  | { type: "adopt"; arrival: Waiting }
  /** Drops the recorded operation from the run. */
  | { type: "skip"; arrival?: undefined }
  /**
   * The arrival is a `timeout` or `cache` that a deploy added. It is told to do nothing, since its work is being
   * replayed.
   */
  | { type: "bypass"; arrival: Waiting }
  /** A `retry` that a deploy added is trying failed work again. The arrival is given the outcome of `of` once more. */
  | { type: "repeat"; arrival: Waiting; of: PastOperation };

/** The state of a replay that is stuck, because the program has not asked for the operation `missed`. */
interface Stall<Waiting extends Arrival> {
  missed: PastOperation;
  script: Script;
  /** What the job that should have asked for `missed` is asking for instead. */
  arrivals: readonly Waiting[];
  /** The differences that a person has accepted. */
  accepted: ReadonlySet<string>;
  /** Whether a later entry of the journal matches this arrival. */
  isAhead(arrival: Waiting): boolean;
  /**
   * The outcome that this replay already gave for the same operation, if the job has failed and done nothing else
   * since.
   */
  earlier(arrival: Waiting): PastOperation | undefined;
}

/** Chooses the remedy for a stuck replay, or gives `undefined` if none is safe. */
export function remedyFor<Waiting extends Arrival>(stall: Stall<Waiting>): Remedy<Waiting> | undefined {
  const { missed, script, arrivals, accepted, isAhead, earlier } = stall;
  const { begin, end } = missed;
  const unrecorded = arrivals.filter((arrival) => !isAhead(arrival));
  const changed = unrecorded.find((arrival) => {
    const parts = differences(begin, arrival);
    return parts?.every((part) => accepted.has(part) && script.mayAccept(begin.op, part));
  });
  if (changed) return { type: "adopt", arrival: changed };
  for (const arrival of unrecorded) {
    const of = earlier(arrival);
    if (of) return { type: "repeat", arrival, of };
  }

  // If a step now makes a further request where it used to end, the original run went on with a value that the step no
  // longer gives. That is a conflict, so the entry must not be skipped.
  const mayDrop =
    isWrapper(begin) || !unrecorded.some(({ operation }) => (operation.step?.place ?? "first") !== "first");
  const isDispensable = script.isDispensable(begin.op) && mayDrop;
  if (isDispensable && script.isRestDispensable && arrivals.length > 0) return { type: "skip" };
  const wrapper = unrecorded.find(({ operation }) => isWrapper(operation));
  if (wrapper) return { type: "bypass", arrival: wrapper };
  if (isDispensable && arrivals.length > 0) return { type: "skip" };
  // A deploy has removed the model that failed, and the step now starts with its fallback. The failed request can go.
  const isPassedOver =
    begin.kind === "model" &&
    end?.error &&
    arrivals.some((arrival) => differences(begin, arrival)?.length === 0);
  return isPassedOver ? { type: "skip" } : undefined;
}
