import { isRecord } from "../base/type-guards.ts";
import { isConversationLine } from "../conversation/lines.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { isRemovalNote } from "../storage/removed-ids.ts";
import { HISTORY_PREFIX, isHistoryLine } from "../toolset/history-lines.ts";
import { ConversationRecord } from "./conversation-record.ts";
import { HistoryRecord } from "./history-record.ts";
import type { StoredRecord } from "./record.ts";
import { RunRecord } from "./run-record.ts";

export { noRun } from "./run-record.ts";

/** Tells from an id's last line which kind of record it holds. A feature that stores a new kind adds it here. */
export function recordOf(store: JournalStore, id: string, last: unknown): StoredRecord | undefined {
  if (isRemovalNote(last)) return undefined;
  if (isConversationLine(last)) return new ConversationRecord(store, id, last);
  // A toolset's history whose last line is damaged is recognised by the prefix of its id.
  const isHistory = isHistoryLine(last) || (!isRecord(last) && id.startsWith(HISTORY_PREFIX));
  return isHistory ? new HistoryRecord(store, id) : new RunRecord(store, id, last);
}
