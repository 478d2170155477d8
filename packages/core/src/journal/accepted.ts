import { fingerprint } from "../schema/fingerprint.ts";
import { toJson } from "../schema/to-json.ts";
import { type Arrival, areRelated } from "./arrival.ts";
import { askedFor } from "./conflict.ts";
import type { Conflict, EntryOf, Revision } from "./entries.ts";
import type { Past, PastOperation } from "./past.ts";
import { writersIn } from "./writes.ts";

type Known = Pick<EntryOf<"begin">, "key" | "basis">;

/**
 * Guards against an `accept` that was a mistake. If a deploy puts a new step in front of an old one, the new step looks
 * like the old one reworded, and is given its outcome. The old step then comes as new work, and would repeat its writes.
 */
export class AcceptedWork {
  /** The `signatures` that the accepted operations had before the change, and no longer have. */
  readonly #former = new Set<string>();
  /** The writes made between the first operation that was accepted as reworded and the `accept` itself. */
  #writes: PastOperation[] = [];
  #firstOp: number | undefined;

  constructor(private readonly past: Past) {
    this.#gather([]);
  }

  /** Called with the operations that this replay has given new keys. */
  revised({ adopted }: Revision): void {
    if (this.past.accepted.size > 0) this.#gather(adopted);
  }

  /** Gives a conflict if new work is the old form of an accepted operation, or repeats one of the accepted writes. */
  conflictOf(arrival: Arrival): Conflict | undefined {
    if (this.#firstOp === undefined) return undefined;
    const { key, operation } = arrival;
    const isFormer = signatures(operation.kind, { key, basis: arrival.basis() }).some((each) =>
      this.#former.has(each),
    );
    const args = fingerprint(toJson(operation.arguments));
    const isMade = ({ begin, intent }: PastOperation) =>
      begin.name === operation.name && fingerprint(intent?.arguments) === args;
    if (!isFormer && !(operation.kind === "tool" && this.inJobOf(arrival).some(isMade))) return undefined;
    const what = `it ${askedFor(operation)}, which it has done already, so that was moved and not changed`;
    return { op: this.#firstOp, what, isMoved: true };
  }

  /** The accepted writes in the arrival's job, which new work in that job must not repeat. */
  inJobOf({ lane }: Arrival): PastOperation[] {
    return this.#writes.filter(({ begin }) => areRelated(begin.lane, lane));
  }

  #gather(adopted: Revision["adopted"]): void {
    const anew = new Map(adopted.map((each) => [each.op, each]));
    let firstReworded = Number.POSITIVE_INFINITY;
    this.#former.clear();
    this.#firstOp = undefined;
    for (const [op, { begin, end, original }] of this.past.operations) {
      if (!end || !(original || anew.has(op))) continue;
      const [before, now] = [original ?? begin, anew.get(op) ?? begin];
      const kept = signatures(begin.kind, now);
      const lost = signatures(begin.kind, before).filter((each) => !kept.includes(each));
      if (lost.length === 0) continue;
      for (const signature of lost) this.#former.add(signature);
      this.#firstOp ??= op;
      // A step with the same prompt and data is still the same step, even with a new system prompt or schema.
      const isSameAsked =
        before.basis && ["prompt", "data"].every((part) => before.basis?.[part] === now.basis?.[part]);
      if (!isSameAsked) firstReworded = Math.min(firstReworded, op);
    }
    const { operations, lastAcceptedOp } = this.past;
    const isAccepted = (op: number | undefined): boolean =>
      op !== undefined &&
      (operations.has(op)
        ? op >= firstReworded && op <= lastAcceptedOp
        : isAccepted(this.past.all.get(op)?.begin.within));
    this.#writes =
      this.#firstOp === undefined ? [] : writersIn(this.past).filter(({ begin }) => isAccepted(begin.op));
  }
}

/**
 * Fingerprints that identify work wherever it is in the program. A moved step may have a new history or input, but
 * keeps its prompt.
 */
function signatures(kind: string, { key, basis }: Known): string[] {
  if (!basis) return [key];
  return [fingerprint([kind, { ...basis, history: null }]), fingerprint([kind, basis.prompt, basis.turn])];
}
