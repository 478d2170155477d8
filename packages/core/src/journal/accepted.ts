import { fingerprint } from "../schema/fingerprint.ts";
import type { Arrival } from "./arrival.ts";
import { askedFor } from "./conflict.ts";
import type { Conflict, EntryOf, Revision } from "./entries.ts";
import type { Past } from "./past.ts";

type Known = Pick<EntryOf<"begin">, "key" | "basis">;

/**
 * What a run's work was, before a person accepted it as reworded. A program that comes to that again had only moved it,
 * which no plan shows inside a function, and it must not be done twice.
 */
export class AcceptedWork {
  readonly #former = new Set<string>();
  #firstOp: number | undefined;

  constructor(private readonly past: Past) {
    this.#gather([]);
  }

  /** Told of what this replay has changed. */
  revised({ adopted }: Revision): void {
    if (this.past.accepted.size > 0) this.#gather(adopted);
  }

  /** The conflict that an operation which has no outcome yet is in, if it is such work. */
  conflictOf(arrival: Arrival): Conflict | undefined {
    if (this.#firstOp === undefined) return undefined;
    const { key, operation } = arrival;
    if (
      !this.#former.has(key) &&
      !this.#former.has(signature(operation.kind, { key, basis: arrival.basis() }))
    )
      return undefined;
    const what = `it ${askedFor(operation)}, which it has done already, so that was moved and not changed`;
    return { op: this.#firstOp, what, isMoved: true };
  }

  #gather(adopted: Revision["adopted"]): void {
    const anew = new Map(adopted.map((each) => [each.op, each]));
    this.#former.clear();
    this.#firstOp = undefined;
    for (const [op, { begin, end, original }] of this.past.operations) {
      if (!end || !(original || anew.has(op))) continue;
      const before = signature(begin.kind, original ?? begin);
      if (before === signature(begin.kind, anew.get(op) ?? begin)) continue;
      this.#former.add(before);
      this.#firstOp ??= op;
    }
  }
}

/** What work is known by wherever it stands. A send that is moved has another history. */
function signature(kind: string, { key, basis }: Known): string {
  return basis ? fingerprint([kind, { ...basis, history: null }]) : key;
}
