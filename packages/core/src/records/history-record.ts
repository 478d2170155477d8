import type { PendingCall } from "../base/errors.ts";
import { noUsage } from "../base/usage.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { type CallDecision, callToDecide, isSettlement, repeatedDecision } from "../storage/decisions.ts";
import { isLeased, stored } from "../storage/store.ts";
import { StoreLease } from "../storage/store-lease.ts";
import { History, historyText } from "../toolset/history-lines.ts";
import type { RunDetails, StoredRecord } from "./record.ts";

/** The history of a toolset's `conversation`. Its calls never wait for approval here, but may be in doubt. */
export class HistoryRecord implements StoredRecord {
  constructor(
    private readonly store: JournalStore,
    private readonly id: string,
  ) {}

  async summary(): Promise<undefined> {
    return undefined;
  }

  async show(): Promise<RunDetails> {
    const { store, id } = this;
    const [history, isHeld] = await Promise.all([History.read(store, id), isLeased(store, id)]);
    const { calls, decisions, time } = history;
    const pending = isHeld ? [] : history.inDoubt().map(({ key: _, ...call }) => call);
    return {
      id,
      kind: "tools",
      status: isHeld ? "running" : pending.length > 0 ? "in_doubt" : "idle",
      updatedAt: new Date(time),
      pending,
      usage: { ...noUsage(), toolCalls: calls.length },
      operations: calls.map(({ name, ok }) => ({ kind: "tool", name, isFinished: true, hasFailed: !ok })),
      ...(decisions.length > 0 && { decisions }),
    };
  }

  decide(callId: string | undefined, { decision, result, by }: CallDecision): Promise<PendingCall> {
    return this.#holding(async (lease) => {
      const history = await History.read(this.store, this.id);
      const waiting = isSettlement(decision) ? history.inDoubt() : [];
      const chosen = waiting.find((each) => each === callToDecide(waiting, callId));
      if (!chosen)
        return repeatedDecision(`history "${this.id}"`, { callId, decision }, waiting, history.decisions);
      const { key, ...call } = chosen;
      lease.length = history.length;
      lease.note(
        historyText({ type: "settlement", key, tookEffect: decision === "took_effect", result, by }),
      );
      await lease.flush();
      return call;
    });
  }

  remove(): Promise<boolean> {
    return this.#holding(() => stored(() => this.store.remove(this.id)).then(() => true));
  }

  async #holding<T>(work: (lease: StoreLease) => Promise<T>): Promise<T> {
    const lease = await StoreLease.take(this.store, this.id, { subject: `"${this.id}"` });
    return work(lease).finally(() => lease.release());
  }
}
