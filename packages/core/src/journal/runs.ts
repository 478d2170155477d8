import { misconfigured, type PendingCall, type StopReason } from "../base/errors.ts";
import { pack, unpack } from "../base/lossless.ts";
import { checkOption, checkOptions, type Duration, is, milliseconds } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Usage } from "../base/usage.ts";
import { currentSettings } from "../context/ambient.ts";
import { isSettlement, type Ruling } from "../conversation/decisions.ts";
import { isConversationLine } from "../conversation/lines.ts";
import { loadConversations } from "../conversation/load.ts";
import type { Message } from "../model/message.ts";
import { parseJson } from "../schema/json-text.ts";
import { isJournalStore, type JournalStore } from "../settings/journal-store.ts";
import { isLeased, openStore, stored } from "../storage/store.ts";
import { removeStoredCalls } from "../toolset/stored-calls.ts";
import { decisionsOfRun } from "./decisions.ts";
import { type Conflict, type Entry, type EntryBody, parseEntries } from "./entries.ts";
import { Lease } from "./lease.ts";
import { Past } from "./past.ts";
import { type RunWrite, writesOf } from "./writes.ts";

/** Where a durable run or a stored conversation stands. */
export interface RunSummary {
  id: string;
  /** Absent for a run. */
  kind?: "conversation";
  /**
   * The reason for which it last stopped, or `"running"`, or `"interrupted"` if its process died, or `"ready"` if it
   * has had every answer that it waited for. A conversation is `"idle"` between turns.
   */
  status: StopReason | "running" | "interrupted" | "ready" | "idle";
  updatedAt: Date;
}

/** All that a journal says of a run. */
export interface RunDetails extends RunSummary {
  /** The calls that wait to be approved, or with `in_doubt`, to be settled. */
  pending: PendingCall[];
  usage: Usage;
  value?: unknown;
  error?: string;
  /** Its requests, tool calls and tasks, in the order in which they began. */
  operations: { kind: string; name: string; isFinished: boolean; hasFailed: boolean }[];
  /** What people have said of its calls, oldest first, if they have said anything. */
  decisions?: {
    call: PendingCall;
    decision: "approved" | "denied" | "took_effect" | "no_effect";
    by?: string;
    reason?: string;
    decidedAt: Date;
  }[];
  /** A conversation's caller and transcript. */
  caller?: unknown;
  history?: readonly Message[];
  /** The writes whose bodies have started, if any have, in sub-agents too. */
  writes?: RunWrite[];
  /** What a changed program's resume stopped at. `canAccept` says whether {@link Runs.accept} applies. */
  conflict?: { what: string; canAccept: boolean };
  /** How people have had it go on from conflicts, oldest first. */
  rulings?: { ruling: "accepted" | "rewound"; by?: string; decidedAt: Date }[];
}

/**
 * The runs and conversations in a journal. Made by {@link runs}. A decision is only recorded: the next run of the id,
 * or the conversation's next request, acts on it.
 */
export class Runs {
  constructor(private readonly store: JournalStore) {}

  /** Every run, the most recent first. */
  async list(): Promise<RunSummary[]> {
    const { conversationStatus } = await loadConversations();
    const summaries: RunSummary[] = [];
    for (const { id, last, isHeld } of await stored(() => this.store.list())) {
      const entry = parseJson(last);
      const { time = 0, stopReason } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
      if (isConversationLine(entry))
        summaries.push({
          id,
          kind: entry.kind,
          status: conversationStatus(entry, isHeld),
          updatedAt: new Date(entry.time),
        });
      // Other features keep lines of their own in the same store.
      if (isConversationLine(entry) || Object(entry).kind === "tools") continue;
      // Only a run that is not plainly finished is worth reading whole.
      const status =
        stopReason === "done"
          ? "done"
          : isHeld
            ? "running"
            : await this.#read(id).then(statusOf, () => "journal_error");
      summaries.push({ id, status, updatedAt: new Date(Number(time)) });
    }
    return summaries.sort((a, b) => b.updatedAt.getTime() - a.updatedAt.getTime());
  }

  async show(id: string): Promise<RunDetails> {
    const chat = await this.#conversation(id);
    if (chat) return chat.show();
    const past = await this.#read(id);
    const decisions = decisionsOfRun(past.entries);
    const last = past.entries.at(-1) as Entry;
    const isRunning = last.type !== "stop" && (await isLeased(this.store, id));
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

  /** Lets a call that waits run, with the arguments that it was shown with. `call` may be left out if only one waits. */
  async approve(id: string, call?: string, options: { by?: string } = {}): Promise<PendingCall> {
    checkOptions("approve", options, { by: is.text });
    return this.#answer(id, call, { decision: "approved", ...options });
  }

  /** Refuses a call that waits. The model is told `reason`. */
  async deny(
    id: string,
    call?: string,
    options: { reason?: string; by?: string } = {},
  ): Promise<PendingCall> {
    checkOptions("deny", options, { reason: is.text, by: is.text });
    return this.#answer(id, call, { decision: "denied", ...options });
  }

  /** Says whether a call in doubt took effect. If it did, the run goes on with `result`. If not, the call is run. */
  async settle(
    id: string,
    call: string | undefined,
    outcome: { tookEffect: boolean; result?: unknown; by?: string },
  ): Promise<PendingCall> {
    checkOptions("settle", outcome, { tookEffect: is.boolean, result: is.anything, by: is.text });
    const { tookEffect, by } = outcome;
    checkOption("settle", "tookEffect", tookEffect, is.boolean);
    const result = await pack(outcome.result, "The result");
    return this.#answer(id, call, { decision: tookEffect ? "took_effect" : "no_effect", result, by });
  }

  /**
   * Goes on from a conflict by keeping what the run has done, as when a step's prompt was only reworded. It holds for
   * the next resume, and for the kind of change that the conflict names.
   */
  accept(id: string, options: { by?: string } = {}): Promise<void> {
    return this.#resolve("accept", id, options, (_past, { what, parts, input }) => {
      if (parts) return { type: "accept", parts, input, ...options };
      throw misconfigured(
        `The conflict of run "${id}" cannot be accepted: ${what}. Rewind the run, or run the earlier program.`,
      );
    });
  }

  /**
   * Goes on from a conflict by doing the work again from there. A write that the run has made gives its recorded
   * result, and one that is only like it waits for approval.
   */
  rewind(id: string, options: { by?: string } = {}): Promise<void> {
    return this.#resolve("rewind", id, options, (past, { op, input }) => {
      const voided = [...past.operations.keys()].filter((each) => each >= op);
      return { type: "rewind", voided, input, ...options };
    });
  }

  /**
   * Deletes the runs that are `done`, and with `conversations`, those in which no call waits. It gives their ids, which
   * then start afresh.
   */
  async prune(options: { olderThan?: Duration; conversations?: boolean } = {}): Promise<string[]> {
    checkOptions("prune", options, { olderThan: is.duration, conversations: is.boolean });
    if (options.conversations && options.olderThan === undefined)
      throw misconfigured(
        "prune: a conversation is never done, so say with olderThan how long it must have been idle.",
      );
    const before = Date.now() - milliseconds(options.olderThan ?? 0);
    const old = (await this.list()).filter(({ updatedAt }) => updatedAt.getTime() <= before);
    const { isAtRest } = await loadConversations();
    const pruned: string[] = [];
    for (const { id, kind, status } of old) {
      const chat = kind && options.conversations && isAtRest(status) && (await this.#conversation(id));
      if (chat && (await chat.remove((last) => isAtRest(last.status) && last.time <= before)))
        pruned.push(id);
      if (kind || status !== "done") continue;
      // Since it was listed, another process may have pruned it, and even started a new run with its id.
      const removal = this.#holding(id, async ({ entries }) => {
        const last = entries.at(-1);
        if (last?.type !== "stop" || last.stopReason !== "done" || last.time > before) return;
        await stored(() => this.store.remove(id));
        pruned.push(id);
      });
      await removal.catch((error) => {
        if (error.stopReason === "journal_error") throw error;
      });
    }
    return pruned;
  }

  /** Deletes a conversation, or a run that is not under way, finished or not, and with it the memory of its writes. */
  async remove(id: string): Promise<void> {
    if (await removeStoredCalls(this.store, id)) return;
    const chat = await this.#conversation(id);
    if (chat) await chat.remove();
    else await this.#holding(id, () => stored(() => this.store.remove(id)));
  }

  async #answer(id: string, call: string | undefined, ruling: Ruling): Promise<PendingCall> {
    const chat = await this.#conversation(id);
    if (chat) return chat.rule(call, ruling);
    const { decision, by, reason, result } = ruling;
    const which = isSettlement(decision) ? "inDoubt" : "awaitingApproval";
    const entry = (op: number): EntryBody =>
      isSettlement(decision)
        ? { type: "settlement", op, tookEffect: decision === "took_effect", result, by }
        : { type: "decision", op, approved: decision === "approved", reason, by };
    return this.#holding(id, async (lease) => {
      const waiting = new Past(lease.entries)[which]();
      const [chosen, ...others] = waiting.filter((each) => call === undefined || each.id === call);
      if (!chosen || others.length > 0) {
        const state = which === "inDoubt" ? "in doubt" : "waiting for approval";
        const names = waiting.map((each) => `${each.id} (${each.name})`).join(", ");
        throw misconfigured(
          names
            ? `Name one of the calls of run "${id}" that are ${state}: ${names}.`
            : `Run "${id}" has no call ${state}.`,
        );
      }
      lease.note(entry(Number(chosen.id.replace("call-", ""))), false);
      await lease.flush();
      return chosen;
    });
  }

  async #resolve(
    how: string,
    id: string,
    options: object,
    entry: (past: Past, conflict: Conflict) => EntryBody,
  ): Promise<void> {
    checkOptions(how, options, { by: is.text });
    if (await this.#conversation(id))
      throw misconfigured(
        `"${id}" is a conversation, which goes on under any program. Only a run can have a conflict.`,
      );
    await this.#holding(id, async (lease) => {
      const past = new Past(lease.entries);
      if (!past.conflict)
        throw misconfigured(
          `Run "${id}" has no conflict. One is recorded when a changed program resumes it.`,
        );
      lease.note(entry(past, past.conflict), false);
      await lease.flush();
    });
  }

  async #conversation(id: string) {
    const { ConversationRecord } = await loadConversations();
    return ConversationRecord.find(this.store, id);
  }

  async #holding<T>(id: string, work: (lease: Lease) => Promise<T>): Promise<T> {
    await this.#read(id);
    const lease = await Lease.take(this.store, id);
    return work(lease).finally(() => lease.release());
  }

  async #read(id: string): Promise<Past> {
    checkOption("runs", "the id", id, is.text);
    const entries = parseEntries(id, await stored(() => this.store.read(id)));
    if (entries.length === 0) throw misconfigured(`The journal has no run "${id}".`);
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

/**
 * The durable runs in a journal: by default, the one that `configure` set, or `.proviso/journal.sqlite`.
 * @example await runs().approve("refund-17")
 */
export function runs(journal: string | JournalStore | undefined = currentSettings().journal): Runs {
  if (journal !== undefined) checkOption("runs", "the journal", journal, isJournalStore);
  return new Runs(openStore(journal));
}
