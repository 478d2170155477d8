import { Halt, messageOf } from "../base/errors.ts";
import { type JournalStore, openJournalFile } from "../settings/journal-store.ts";

const DEFAULT_JOURNAL = ".proviso/journal.sqlite";

export function openStore(store: string | JournalStore = DEFAULT_JOURNAL): JournalStore {
  return typeof store === "string" ? openJournalFile.get()(store) : store;
}

/** Does something with a store, whose failure must end the run. */
export async function stored<T>(operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (cause) {
    throw new Halt("journal_error", `The journal failed: ${messageOf(cause)}`, { cause });
  }
}

export function isLeased(store: JournalStore, id: string): Promise<boolean> {
  return stored(
    async () => store.isHeld?.(id) ?? (await store.list()).some((each) => each.id === id && each.isHeld),
  );
}
