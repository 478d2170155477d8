import { misconfigured, type PendingCall } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import { type Entry, type EntryBody, opOf, parseEntries } from "../journal/entries.ts";
import { Lease } from "../journal/lease.ts";
import { Past } from "../journal/past.ts";
import { writesOf } from "../journal/writes.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { type CallDecision, callToDecide, isSettlement, repeatedDecision } from "../storage/decisions.ts";
import { removeRecord } from "../storage/removed-ids.ts";
import { isLeased, stored } from "../storage/store.ts";
import type { RunDetails, RunSummary, StoredRecord } from "./record.ts";

export function noRun(id: string) {
  return misconfigured(`The journal has no run "${id}".`);
}

/** A durable run. Lines of no known kind are also treated as a run, so that a damaged record is still listed. */
export class RunRecord implements StoredRecord {
  constructor(
    private readonly store: JournalStore,
    private readonly id: string,
    private readonly last: unknown,
  ) {}

  async summary(isHeld: boolean): Promise<RunSummary> {
    const { time = 0, stopReason } = Object(this.last);
    const summary = { id: this.id, updatedAt: new Date(Number(time)) };
    // The last line is enough for a run that is done or running. Any other status needs the whole journal.
    if (stopReason === "done" || isHeld)
      return { ...summary, status: stopReason === "done" ? "done" : "running" };
    return { ...summary, status: await this.#read().then(statusOf, () => "journal_error") };
  }

  async show(): Promise<RunDetails> {
    const { store, id } = this;
    const past = await this.#read();
    const { decisions } = past;
    const last = past.entries.at(-1) as Entry;
    const isRunning = last.type !== "stop" && (await isLeased(store, id));
    const status = isRunning ? "running" : statusOf(past);
    const operations = [...past.operations.values()];
    return {
      id,
      status,
      updatedAt: new Date(last.time),
      pending: status === "in_doubt" ? past.inDoubt() : status === "done" ? [] : past.awaitingApproval(),
      usage: last.type === "stop" ? last.usage : past.usage(),
      ...changesOf(past),
      ...(last.type === "stop" && last.value !== undefined && { value: await unpack(last.value) }),
      ...(last.type === "stop" && last.error && { error: last.error }),
      ...(decisions.length > 0 && { decisions }),
      operations: operations
        .filter(({ begin }) => begin.kind !== "timer")
        .map(({ begin: { kind, name }, end }) => ({
          kind,
          name,
          isFinished: !!end,
          hasFailed: !!end?.error || (kind === "tool" && Object(end?.value).ok === false),
        })),
    };
  }

  async decide(
    callId: string | undefined,
    { decision, by, reason, result }: CallDecision,
  ): Promise<PendingCall> {
    const waitingIn = (past: Past) => (isSettlement(decision) ? past.inDoubt() : past.awaitingApproval());
    const asRepeat = (past: Past) =>
      repeatedDecision(`run "${this.id}"`, { callId, decision }, waitingIn(past), past.decisions);
    // Answers a repeated decision without the lease, which the run may be holding as it acts on the first decision.
    const before = await this.#read();
    if (before.decisions.some(({ call }) => call.id === callId) && !callToDecide(waitingIn(before), callId))
      return asRepeat(before);
    return this.#holding(async (lease, past) => {
      const call = callToDecide(waitingIn(past), callId);
      if (!call) return asRepeat(past);
      const op = opOf(call);
      const entry: EntryBody = isSettlement(decision)
        ? { type: "settlement", op, tookEffect: decision === "took_effect", result, by }
        : { type: "decision", op, approved: decision === "approved", reason, by };
      lease.note(entry, false);
      await lease.flush();
      return call;
    });
  }

  resolveConflict(how: "accept" | "rewind", by: string | undefined): Promise<void> {
    const { id } = this;
    return this.#holding(async (lease, { conflict, operations }) => {
      if (!conflict)
        throw misconfigured(
          `Run "${id}" has no conflict. One is recorded when a changed program resumes it.`,
        );
      const { op, what, parts, input } = conflict;
      const voided = [...operations.keys()].filter((each) => each >= op);
      if (how === "rewind") lease.note({ type: "rewind", voided, input, by }, false);
      else if (parts) lease.note({ type: "accept", parts, input, by }, false);
      else
        throw misconfigured(
          `The conflict of run "${id}" cannot be accepted: ${what}. Rewind the run, or run the earlier program.`,
        );
      await lease.flush();
    });
  }

  remove(idleSince?: number): Promise<boolean> {
    const removal = this.#holding(async (_lease, past) => {
      const last = past.entries.at(-1) as Entry;
      if (idleSince !== undefined && (statusOf(past) !== "done" || last.time > idleSince)) return false;
      const wasAsked = past.entries.some(({ type }) => type === "wait" || type === "settlement");
      await removeRecord(this.store, this.id, wasAsked || past.inDoubt().length > 0 ? past.lastOp : 0);
      return true;
    });
    // During `prune`, another process may have removed the run or restarted its id since it was listed. That is no
    // error.
    return removal.catch((error) => {
      if (idleSince === undefined || error.stopReason === "journal_error") throw error;
      return false;
    });
  }

  async #holding<T>(work: (lease: Lease, past: Past) => Promise<T>): Promise<T> {
    const lease = await Lease.take(this.store, this.id);
    try {
      if (lease.entries.length === 0) throw noRun(this.id);
      return await work(lease, new Past(lease.entries));
    } finally {
      await lease.release();
    }
  }

  async #read(): Promise<Past> {
    const entries = parseEntries(this.id, await stored(() => this.store.read(this.id)));
    if (entries.length === 0) throw noRun(this.id);
    return new Past(entries);
  }
}

function changesOf(past: Past): Pick<RunDetails, "writes" | "conflict" | "rulings"> {
  const { conflict, entries } = past;
  const writes = writesOf(past);
  const rulings = entries
    .filter((entry) => entry.type === "accept" || entry.type === "rewind")
    .map(({ type, by, time }) => ({
      ruling: type === "accept" ? ("accepted" as const) : ("rewound" as const),
      ...(by && { by }),
      decidedAt: new Date(time),
    }));
  return {
    ...(writes.length > 0 && { writes }),
    ...(conflict && { conflict: { what: conflict.what, canAccept: !!conflict.parts } }),
    ...(rulings.length > 0 && { rulings }),
  };
}

function statusOf(past: Past): RunSummary["status"] {
  const last = past.entries.at(-1);
  if (last?.type === "stop" && last.stopReason === "done") return "done";
  if (past.inDoubt().length > 0) return "in_doubt";
  if (past.conflict) return "configuration";
  if (last?.type === "stop") return last.stopReason;
  if (past.awaitingApproval().length > 0) return "needs_approval";
  return ["decision", "settlement", "accept", "rewind"].includes(last?.type ?? "") ? "ready" : "interrupted";
}
