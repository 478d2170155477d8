// Release 0.1 wrote no `edition` in a journal's `start` entry, and no `basis` in its `begin` entries. This file lets
// today's code resume those journals.
import type { StepOrigin } from "../context/durable.ts";
import type { Entry, EntryOf } from "./entries.ts";

/** Stands for a difference in an unknown part of a step. `accept` entries store this value, so it must not change. */
export const ANY_PART = "step";

/** How an error message names {@link ANY_PART}. */
export const ANY_PART_NAME = "prompt, context, input, history, system prompt, bound arguments or tools";

export function wasStartedByRelease01([first]: readonly Entry[]): boolean {
  return first?.type === "start" && !first.edition;
}

/**
 * Makes the function that does the job of `differences` for an entry with no `basis`. Such an entry has only its key,
 * so the function tries the keys that `step` would have had with the entry's model and with fewer tools. If none of
 * them matches, it cannot tell which part has changed.
 * @param keyFor Gives the key that an identity would have in the entry's place.
 */
export function comparerWithoutBasis(
  step: StepOrigin,
  keyFor: (begin: EntryOf<"begin">, identity: unknown) => string,
): (begin: EntryOf<"begin">) => string[] | undefined {
  const isSameByOp = new Map<number, boolean>();
  function isSameStep(begin: EntryOf<"begin">): boolean {
    for (const identity of step.formerIdentities()) if (keyFor(begin, identity) === begin.key) return true;
    return false;
  }
  return (begin) => {
    if (!isSameByOp.has(begin.op)) isSameByOp.set(begin.op, isSameStep(begin));
    if (isSameByOp.get(begin.op)) return [];
    // The recorded step may have needed no correction. Accepting this one would give it the next step's reply.
    return step.place === "correction" ? undefined : [ANY_PART];
  };
}
