import type { PendingCall } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import { checkOption, is } from "../base/options.ts";
import { parseJson } from "../schema/json-text.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { isLeased, stored } from "../storage/store.ts";
import { StoreLease } from "../storage/store-lease.ts";
import { archiveOf } from "./archive.ts";
import { decisionsIn, type Ruling, rule } from "./decisions.ts";
import { isConversationLine, type Line, linesFrom, readLive } from "./lines.ts";
import { ConversationLog, subjectOf } from "./log.ts";
import { noConversation } from "./request.ts";
import { type ConversationState, pendingAmong, recovered, standingOf } from "./state.ts";

/** Where a conversation stands, by its last line. A call that waits does so while the user goes on talking, too. */
export function conversationStatus({ status }: Pick<Line, "status">, isHeld: boolean): string {
  return isHeld && status !== "needs_approval" ? "running" : status;
}

/** Whether a conversation has no call that is open. */
export function isAtRest(status: string): boolean {
  return !["running", "needs_approval", "in_doubt", "ready"].includes(status);
}

/** A conversation as it stands, without waiting for a request that is under way. */
export async function lookAt(store: JournalStore, id: string): Promise<ConversationState | undefined> {
  const state = (await readLive(store, id))?.state;
  if (!state?.calls.some(({ status }) => status === "started")) return state;
  // The write is in doubt only if nobody is making it.
  return ConversationLog.holding(store, id, { waitMs: 0 }, async (log) => log.state).catch((error) => {
    if (error.stopReason !== "busy") throw error;
    return state;
  });
}

/** A stored conversation, as an operator sees it. Nothing here runs a tool or a model. */
export class ConversationRecord {
  private constructor(
    private readonly store: JournalStore,
    private readonly id: string,
  ) {}

  /** Gives nothing if the id is a run's, or is unused. */
  static async find(store: JournalStore, id: string): Promise<ConversationRecord | undefined> {
    checkOption("runs", "the id", id, is.text);
    const [last = ""] = await linesFrom(store, id, -1);
    return isConversationLine(parseJson(last)) ? new ConversationRecord(store, id) : undefined;
  }

  async show() {
    const { store, id } = this;
    const live = await readLive(store, id);
    if (!live) throw noConversation(id);
    const facts = (await archiveOf(store, id, live.state.salt, live.base)).facts.concat(live.facts);
    const isHeld = !!live.state.unfinished && (await isLeased(store, id));
    const state = isHeld ? live.state : recovered(live.state);
    const error = state.unfinished?.error?.message;
    return {
      id,
      kind: "conversation" as const,
      status: conversationStatus({ status: standingOf(state) }, isHeld),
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
      decisions: decisionsIn(facts).map(({ type: _, time, ...decision }) => ({
        ...decision,
        decidedAt: new Date(time),
      })),
      ...(state.owner && { caller: await unpack(state.owner.value) }),
      history: state.messages,
    };
  }

  rule(call: string | undefined, ruling: Ruling): Promise<PendingCall> {
    return ConversationLog.holding(this.store, this.id, {}, (log) => rule(log, call, ruling));
  }

  /** Deletes it, once no request is under way, if `mayGo` allows. Even one that is damaged can be deleted. */
  async remove(mayGo: (last: Line) => boolean = () => true): Promise<boolean> {
    const { store, id } = this;
    const lease = await StoreLease.take(store, id, { subject: subjectOf(id) });
    try {
      const [text = ""] = await linesFrom(store, id, -1);
      const last = parseJson(text);
      if (!isConversationLine(last) || !mayGo(last)) return false;
      await stored(() => store.remove(id));
      return true;
    } finally {
      await lease.release();
    }
  }
}
