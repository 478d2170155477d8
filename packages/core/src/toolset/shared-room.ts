import { Allowance } from "../base/allowance.ts";

// A process may have any number of toolsets: an MCP server has one for each client. So their sessions share one bound.

/** The room for all histories, with their indexes, and the room for all summaries of what has been forgotten. */
const histories = new Allowance<WeakRef<Sharer>>(64_000_000);
const summaries = new Allowance<WeakRef<Sharer>>(32_000_000);

/** A history or a summary of up to this size is not counted, so no other caller's work can take it away. */
const OWN_HISTORY_BYTES = 8000;
const OWN_SUMMARY_BYTES = 2000;

/** A session that can give up some of its room. Halving again and again must bring either size to next to nothing. */
export interface Sharer {
  readonly historyBytes: number;
  readonly summaryBytes: number;
  halveHistory(): void;
  halveSummary(): void;
}

/** Gives back the room of a session whose toolset is no longer used. */
const collected = new FinalizationRegistry<WeakRef<Sharer>>(recount);

/** One session's part of the room. */
export class Share {
  /** It is made when the session first outgrows its own room, which most never do. */
  #ref: WeakRef<Sharer> | undefined;

  constructor(private readonly sharer: Sharer) {}

  /** Counts what the session takes after a call, and makes room if the process has too much. */
  use(): void {
    const { sharer } = this;
    if (!this.#ref) {
      if (sharer.historyBytes <= OWN_HISTORY_BYTES && sharer.summaryBytes <= OWN_SUMMARY_BYTES) return;
      this.#ref = new WeakRef(sharer);
      collected.register(sharer, this.#ref);
    }
    // Taking it out first makes it the latest.
    histories.resize(this.#ref, 0);
    recount(this.#ref);
    while (histories.isExceeded) {
      const idlest = histories.oldest();
      idlest.deref()?.halveHistory();
      recount(idlest);
    }
    // An idle caller needs its summary as much as a busy one does, so here the largest gives way.
    while (summaries.isExceeded) {
      const largest = summaries.largest();
      largest.deref()?.halveSummary();
      recount(largest);
    }
  }
}

function recount(ref: WeakRef<Sharer>): void {
  const { historyBytes = 0, summaryBytes = 0 } = ref.deref() ?? {};
  histories.resize(ref, historyBytes > OWN_HISTORY_BYTES ? historyBytes : 0);
  summaries.resize(ref, summaryBytes > OWN_SUMMARY_BYTES ? summaryBytes : 0);
}
