import { abortable } from "../base/abort.ts";
import { Halt, messageOf } from "../base/errors.ts";
import { type JournalStore, openJournalFile } from "../settings/journal-store.ts";

const DEFAULT_JOURNAL = ".proviso/journal.sqlite";

export function openStore(store: string | JournalStore = DEFAULT_JOURNAL): JournalStore {
  return typeof store === "string" ? openJournalFile.get()(store) : store;
}

/**
 * Runs a store operation, and turns its failure into a `Halt` that ends the run. Stops waiting when `signal` aborts.
 */
export function stored<T>(operation: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  async function attempt(): Promise<T> {
    try {
      return await operation();
    } catch (cause) {
      throw new Halt("journal_error", `The journal failed: ${messageOf(cause)}`, { cause });
    }
  }
  return signal ? abortable(signal, attempt) : attempt();
}

/** An id's lines from `start` on, as `Array.slice` would give them. */
export function linesFrom(store: JournalStore, id: string, start: number): Promise<string[]> {
  return stored(async () =>
    store.readFrom ? store.readFrom(id, start) : (await store.read(id)).slice(start),
  );
}

export function isLeased(store: JournalStore, id: string): Promise<boolean> {
  return stored(
    async () => store.isHeld?.(id) ?? (await store.list()).some((each) => each.id === id && each.isHeld),
  );
}
