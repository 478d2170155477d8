import type { Halt } from "../base/errors.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { stored } from "../storage/store.ts";
import { StoreLease, TAKEOVER_MS } from "../storage/store-lease.ts";
import { type Entry, type EntryBody, parseEntries } from "./entries.ts";

/** One run's journal, with the sole right to add to it. */
export class Lease {
  readonly #takenAt = performance.now();

  private constructor(
    private readonly held: StoreLease,
    readonly entries: Entry[],
  ) {}

  /** Takes the lease and reads the journal. It waits long enough for the lease of a crashed process to expire. */
  static async take(
    store: JournalStore,
    id: string,
    signal?: AbortSignal,
    onLoss?: (error: Halt) => void,
  ): Promise<Lease> {
    const held = await StoreLease.take(store, id, {
      subject: `Run "${id}"`,
      waitMs: TAKEOVER_MS,
      signal,
      onLoss,
    });
    try {
      const lines = await stored(() => store.read(id), signal);
      held.length = lines.length;
      return new Lease(held, parseEntries(id, lines));
    } catch (error) {
      await held.release();
      throw error;
    }
  }

  /** How many milliseconds the run had been going before this process took it over. */
  get elapsedBefore(): number {
    return this.entries.at(-1)?.elapsed ?? 0;
  }

  /** Adds an entry, to be written with the next flush. */
  note(body: EntryBody, isRunning = true): void {
    const elapsed = this.elapsedBefore + (isRunning ? Math.round(performance.now() - this.#takenAt) : 0);
    this.held.note(JSON.stringify({ ...body, time: Date.now(), elapsed }));
  }

  flush(signal?: AbortSignal): Promise<void> {
    return this.held.flush(signal);
  }

  release(): Promise<void> {
    return this.held.release();
  }
}
