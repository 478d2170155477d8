// Calls are numbered from 1 in each run and conversation. If a run is removed and its id is reused, a late approval of
// the old `call-1` must not approve the new `call-1`. So a removal leaves a note of the highest number used, and the
// next run or conversation with that id counts on from there. The note holds only that number, under a hash of the id.
import { isRecord } from "../base/type-guards.ts";
import { sha256 } from "../schema/fingerprint.ts";
import { parseJson } from "../schema/json-text.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { stored } from "./store.ts";
import { StoreLease } from "./store-lease.ts";

const FORMAT = "removed 1";

const noteIdOf = (id: string) => `proviso:removed:${sha256(id)}`;

export function isRemovalNote(line: unknown): boolean {
  return isRecord(line) && line.kind === "removed";
}

/** The highest number that a call had in the earlier runs or conversations with this id. */
export async function lastRemovedCall(store: JournalStore, id: string): Promise<number> {
  const lines = await stored(() => store.read(noteIdOf(id)));
  return Math.max(0, ...lines.map((line) => Number(Object(parseJson(line)).lastCall) || 0));
}

/**
 * Deletes a run or a conversation whose lease the caller holds.
 * @param lastCall The highest number of its calls, or 0 if none of them was ever put to a person.
 */
export async function removeRecord(store: JournalStore, id: string, lastCall: number): Promise<void> {
  if (lastCall > 0) {
    const noteId = noteIdOf(id);
    const lease = await StoreLease.take(store, noteId, { subject: `"${id}"` });
    try {
      lease.length = (await stored(() => store.read(noteId))).length;
      lease.note(JSON.stringify({ kind: "removed", format: FORMAT, lastCall }));
      await lease.flush();
    } finally {
      await lease.release();
    }
  }
  await stored(() => store.remove(id));
}
