import { fingerprint } from "../schema/fingerprint.ts";
import type { AskedCall } from "./state.ts";

/**
 * The approvals available to one try of an open call, for the call itself and calls inside it. Each lets one call run.
 */
export class Approvals {
  /** The approvals to store for the next try. Each stays until its call ends, since a cut-off call needs it again. */
  readonly kept: string[];
  readonly #untaken: string[];

  constructor(fingerprints: readonly string[] = []) {
    this.kept = [...fingerprints];
    this.#untaken = [...fingerprints];
  }

  get hasUntaken(): boolean {
    return this.#untaken.length > 0;
  }

  /** Takes an approval of this call, and gives whether there was one that no other call had taken in this try. */
  take(asked: AskedCall): boolean {
    return removeOne(this.#untaken, asked);
  }

  /** Uses up the approval of a call that has ended, so that an identical call in the next try cannot run on it. */
  spend(asked: AskedCall): void {
    removeOne(this.kept, asked);
  }
}

function removeOne(fingerprints: string[], asked: AskedCall): boolean {
  const at = fingerprints.indexOf(fingerprint(asked));
  return at >= 0 && fingerprints.splice(at, 1).length > 0;
}
