import { fingerprint } from "../schema/fingerprint.ts";
import type { Asked } from "./state.ts";

/** The approvals that an open call has for itself and for the calls inside it, during one try. Each lets one call run. */
export class Approvals {
  /** The fingerprints that the next try will have. A call that has started and not ended needs its approval again then. */
  readonly kept: string[];
  readonly #untaken: string[];

  constructor(fingerprints: readonly string[] = []) {
    this.kept = [...fingerprints];
    this.#untaken = [...fingerprints];
  }

  get hasUntaken(): boolean {
    return this.#untaken.length > 0;
  }

  /** Gives whether there is an approval of this call that no other has taken in this try. */
  take(asked: Asked): boolean {
    return removeOne(this.#untaken, asked);
  }

  /** Notes that a call has its outcome, so that its approval is not there for an identical call in the next try. */
  spend(asked: Asked): void {
    removeOne(this.kept, asked);
  }
}

function removeOne(fingerprints: string[], asked: Asked): boolean {
  const at = fingerprints.indexOf(fingerprint(asked));
  return at >= 0 && fingerprints.splice(at, 1).length > 0;
}
