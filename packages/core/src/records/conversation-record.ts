import type { PendingCall } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import { archiveOf } from "../conversation/archive.ts";
import { decideCall, decisionsIn } from "../conversation/call-decisions.ts";
import { ConversationLog, subjectOf } from "../conversation/conversation-log.ts";
import { noConversation } from "../conversation/in-turn.ts";
import { isConversationLine, type Line, readLive } from "../conversation/lines.ts";
import { pendingAmong, recovered, standingOf } from "../conversation/state.ts";
import { parseJson } from "../schema/json-text.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import type { CallDecision } from "../storage/decisions.ts";
import { removeRecord } from "../storage/removed-ids.ts";
import { isLeased, linesFrom } from "../storage/store.ts";
import { StoreLease } from "../storage/store-lease.ts";
import type { RunDetails, RunSummary, StoredRecord } from "./record.ts";

/** The statuses of a conversation that has an open call. */
const OPEN = ["needs_approval", "in_doubt", "ready"];

export class ConversationRecord implements StoredRecord {
  constructor(
    private readonly store: JournalStore,
    private readonly id: string,
    private readonly last: Line,
  ) {}

  async summary(isHeld: boolean): Promise<RunSummary> {
    const { status, time } = this.last;
    return { id: this.id, kind: "conversation", status: statusOf(status, isHeld), updatedAt: new Date(time) };
  }

  async show(): Promise<RunDetails> {
    const { store, id } = this;
    const { live, facts } = await this.#read();
    const isHeld = !!live.state.unfinished && (await isLeased(store, id));
    const state = isHeld ? live.state : recovered(live.state);
    const error = state.unfinished?.error?.message;
    return {
      id,
      kind: "conversation",
      status: statusOf(standingOf(state), isHeld),
      updatedAt: new Date(live.time),
      pending: pendingAmong(state.calls),
      usage: state.usage,
      ...(error && { error }),
      operations: [
        ...facts.flatMap((fact) =>
          fact.type === "call"
            ? { kind: "tool", name: fact.call.name, isFinished: true, hasFailed: !fact.call.ok }
            : [],
        ),
        ...state.calls.map(({ part: { name } }) => ({
          kind: "tool",
          name,
          isFinished: false,
          hasFailed: false,
        })),
      ],
      decisions: decisionsIn(facts),
      ...(state.owner && { caller: await unpack(state.owner.value) }),
      history: state.messages,
    };
  }

  decide(callId: string | undefined, decision: CallDecision): Promise<PendingCall> {
    return ConversationLog.holding(this.store, this.id, {}, (log) => decideCall(log, callId, decision));
  }

  async remove(idleSince?: number): Promise<boolean> {
    const { store, id } = this;
    const lease = await StoreLease.take(store, id, { subject: subjectOf(id) });
    try {
      const [text = ""] = await linesFrom(store, id, -1);
      const last = parseJson(text);
      if (!isConversationLine(last)) return false;
      if (idleSince !== undefined && (OPEN.includes(last.status) || last.time > idleSince)) return false;
      // A damaged conversation must be deletable too, so a failure to read it is ignored.
      await removeRecord(store, id, await this.#lastCallShown().catch(() => 0));
      return true;
    } finally {
      await lease.release();
    }
  }

  /** The highest call number, or 0 if the conversation has no open call and no decision, so no late answer can come. */
  async #lastCallShown(): Promise<number> {
    const { live, facts } = await this.#read();
    return live.state.calls.length > 0 || decisionsIn(facts).length > 0 ? live.state.callCount : 0;
  }

  async #read() {
    const { store, id } = this;
    const live = await readLive(store, id);
    if (!live) throw noConversation(id);
    return { live, facts: (await archiveOf(store, id, live.state.salt, live.base)).facts.concat(live.facts) };
  }
}

/** `needs_approval` wins over `running`, because a call can go on waiting while the user sends more messages. */
function statusOf(stored: string, isHeld: boolean): string {
  return isHeld && stored !== "needs_approval" ? "running" : stored;
}
