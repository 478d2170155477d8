import type { JournalStore } from "../settings/journal-store.ts";
import { ConversationLog } from "./conversation-log.ts";
import { readLive } from "./lines.ts";
import type { ConversationState } from "./state.ts";

/** Reads a conversation's state, without waiting for a request that is running. */
export async function lookAt(store: JournalStore, id: string): Promise<ConversationState | undefined> {
  const state = (await readLive(store, id))?.state;
  if (!state?.calls.some(({ status }) => status === "started")) return state;
  // A started write is in doubt only if no process is still running it, which is so if the lease is free.
  return ConversationLog.holding(store, id, { waitMs: 0 }, async (log) => log.state).catch((error) => {
    if (error.stopReason !== "busy") throw error;
    return state;
  });
}
