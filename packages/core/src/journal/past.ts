import type { PendingCall } from "../base/errors.ts";
import { given } from "../base/options.ts";
import { addUsage, noUsage, type Usage } from "../base/usage.ts";
import type { GuardNotes } from "../once/guard-notes.ts";
import { needsSettling, statusOfWrite, type WriteFacts } from "../once/write-status.ts";
import type { PastDecision } from "../storage/decisions.ts";
import { isDeliberateStop } from "../storage/saved-error.ts";
import { type Conflict, type Entry, type EntryOf, pendingCall, type Revision } from "./entries.ts";

/** All that a journal says of one operation. */
export interface PastOperation {
  begin: EntryOf<"begin">;
  intent?: EntryOf<"intent">;
  end?: EntryOf<"end">;
  wait?: EntryOf<"wait">;
  decision?: EntryOf<"decision">;
  settlement?: EntryOf<"settlement">;
  /** The call has asked for approval, and has been neither decided nor started since. */
  isWaiting?: boolean;
  /** How often the call has asked for approval, and how often a person has settled it. Both go into its pending id. */
  timesAsked?: number;
  timesSettled?: number;
  /** The number of the newest operation at the moment when this one ended. */
  endedAfter?: number;
  /** The key and basis that the operation first had, if a `runs().accept` has since given it new ones. */
  original?: Pick<EntryOf<"begin">, "key" | "basis">;
}

/** The state of a run, worked out by reading its journal from the first entry to the last. */
export class Past {
  /**
   * The operations that a resumed run replays. This leaves out those that were dropped or rewound, and those inside an
   * operation that has ended, because the body of an ended operation does not run again.
   */
  readonly operations = new Map<number, PastOperation>();
  /** Every operation that ever began, by number. */
  readonly all = new Map<number, PastOperation>();
  /** The operations that `runs().rewind` has undone. */
  readonly rewound = new Set<number>();
  /** The differences that `runs().accept` has allowed, and that no replay has used yet. */
  readonly accepted = new Set<string>();
  /** A fingerprint of the input that the run goes on with. */
  readonly input: string | undefined;
  /** The run has been accepted or rewound, or a changed program has replayed it. */
  readonly isRevised: boolean = false;
  /** The conflict that stopped the last resume, unless a person has since accepted it or rewound the run. */
  readonly conflict: Conflict | undefined;
  readonly lastOp: number;
  /** The number of the newest operation at the moment of the last `runs().accept`. */
  readonly lastAcceptedOp: number = 0;
  /** The approvals, denials and settlements of the run's calls, oldest first. */
  readonly decisions: PastDecision[] = [];
  /** The `end` entry of every model request, including requests that a resumed run will not replay. */
  readonly #replies: EntryOf<"end">[] = [];

  /**
   * @param opsBefore The highest operation number of a removed run with the same id. A new run counts on from there.
   */
  constructor(
    readonly entries: readonly Entry[],
    opsBefore = 0,
  ) {
    this.lastOp = opsBefore;
    const { operations } = this;
    // The failures that no new operation has followed. A failure that the program carried on from is replayed, but a
    // failure that ended the run is reopened, so that a resume tries that operation again.
    let unhandled: PastOperation[] = [];
    const ended: PastOperation[] = [];
    // Earlier releases took any later operation for a sign of carrying on, and their journals went on from that.
    const countsAhead = entries[0]?.type === "start" && entries[0].hasOwnKeys;
    for (const entry of entries) {
      const operation = "op" in entry ? operations.get(entry.op) : undefined;
      if (entry.type === "begin") {
        const begun = { begin: entry };
        operations.set(entry.op, begun);
        this.all.set(entry.op, begun);
        this.lastOp = Math.max(this.lastOp, entry.op);
        // The program had not been given the latest `ahead` outcomes yet, so it has not carried on from those.
        const unseen = countsAhead && entry.ahead ? ended.slice(-entry.ahead) : [];
        unhandled = unhandled.filter((failed) => unseen.includes(failed));
      } else if (entry.type === "start") {
        this.input = entry.input;
        this.lastOp = entry.opsBefore ?? 0;
      } else if (entry.type === "accept" || entry.type === "rewind") {
        this.input = entry.input ?? this.input;
        this.isRevised = true;
        if (entry.type === "accept") this.lastAcceptedOp = this.lastOp;
        this.#noteAcceptOrRewind(entry);
        this.conflict = undefined;
      } else if (entry.type === "revise") {
        this.isRevised ||= !!entry.isChanged;
        this.#revise(entry);
      } else if (entry.type === "stop" || entry.type === "resume") {
        this.conflict = entry.type === "stop" ? entry.conflict : undefined;
        // A run that finished or paused for approval did not stop because of a failure, so its failures are replayed.
        if (entry.type === "stop" && ["done", "needs_approval"].includes(entry.stopReason)) unhandled = [];
        if (entry.type === "stop") for (const op of entry.voided ?? []) operations.delete(op);
        const causes =
          (entry.type === "stop" && entry.causes?.flatMap((op) => operations.get(op) ?? [])) || [];
        for (const failed of [...unhandled.splice(0), ...causes]) reopen(failed);
      } else if (operation && entry.type !== "effect") {
        if (entry.type === "decision" || entry.type === "settlement") this.#noteDecision(operation, entry);
        Object.assign(operation, { [entry.type]: entry });
        if (entry.type === "end") ended.push(operation);
        if (entry.type === "end" && entry.error) unhandled.push(operation);
        if (entry.type === "end" && operation.begin.kind === "model") this.#replies.push(entry);
        if (entry.type === "end") operation.endedAfter = this.lastOp;
        else operation.isWaiting = entry.type === "wait";
        // The write is being tried again, and the settlement was about the previous try.
        if (entry.type === "intent") operation.settlement = undefined;
        if (entry.type === "wait" && !entry.isApproved) {
          operation.decision = undefined;
          operation.timesAsked = (operation.timesAsked ?? 0) + 1;
        }
      }
    }
    for (const failed of unhandled) reopen(failed);

    // Drops the operations inside one that has ended or been dropped. Outer operations begin first, so one pass is
    // enough.
    for (const [op, { begin }] of operations) {
      const outer = begin.within === undefined ? undefined : operations.get(begin.within);
      if (begin.within !== undefined && (!outer || outer.end || outer.settlement?.tookEffect))
        operations.delete(op);
    }
  }

  #noteDecision(operation: PastOperation, entry: EntryOf<"decision" | "settlement">): void {
    const said = { ...given({ by: entry.by }), decidedAt: new Date(entry.time) };
    if (entry.type === "decision") {
      const decision = entry.approved ? "approved" : "denied";
      this.decisions.push({
        call: waitingCall(operation),
        decision,
        ...given({ reason: entry.reason }),
        ...said,
      });
    } else {
      const decision = entry.tookEffect ? "took_effect" : "no_effect";
      this.decisions.push({ call: callInDoubt(operation), decision, ...said });
      operation.timesSettled = (operation.timesSettled ?? 0) + 1;
    }
  }

  #noteAcceptOrRewind(entry: EntryOf<"accept" | "rewind">): void {
    if (entry.type === "accept") for (const part of entry.parts) this.accepted.add(part);
    else
      for (const op of entry.voided) {
        const operation = this.operations.get(op);
        // The earlier `accept` mistook a new step for this one. The old key is put back, so that the recorded write is
        // given to the work that really made it.
        if (operation && this.conflict?.isMoved) Object.assign(operation.begin, operation.original);
        this.operations.delete(op);
        this.rewound.add(op);
      }
  }

  #revise({ voided, adopted }: Revision): void {
    for (const op of voided) this.operations.delete(op);
    for (const { op, key, basis } of adopted) {
      const operation = this.operations.get(op);
      if (!operation) continue;
      const { begin } = operation;
      if (this.accepted.size > 0) operation.original ??= { key: begin.key, basis: begin.basis };
      Object.assign(begin, { key, basis });
    }
    this.accepted.clear();
  }

  /**
   * The writes that a person must settle. A write with an `end` entry is not among them, even if its outcome is
   * unknown, because the program was told so and has dealt with it.
   */
  inDoubt(): PendingCall[] {
    return [...this.operations.values()]
      .filter((each) => !each.end && needsSettling(writeFactsOf(each), each.intent?.isRepeatable))
      .map(callInDoubt);
  }

  awaitingApproval(): PendingCall[] {
    return [...this.operations.values()]
      .filter(({ isWaiting, end }) => isWaiting && !end)
      .map((each) => ({
        ...waitingCall(each),
        ...given({ reason: each.wait?.reason, ungrounded: each.wait?.ungrounded }),
      }));
  }

  /** For each operation, the calls that are approved but have not ended: the operation itself, or calls inside it. */
  unusedApprovals(): Map<number, PastOperation[]> {
    const byOuter = new Map<number, PastOperation[]>();
    for (const approved of this.operations.values()) {
      let op = approved.decision?.approved && !approved.end ? approved.begin.op : undefined;
      for (; op !== undefined; op = this.all.get(op)?.begin.within)
        byOuter.set(op, [...(byOuter.get(op) ?? []), approved]);
    }
    return byOuter;
  }

  /** The calls and writes of a finished run, for the guards of an outer run that takes its result without a replay. */
  guardNotes(): GuardNotes {
    const ends = [...this.operations.values()].flatMap(({ end }) => end ?? []);
    return {
      calls: ends.flatMap(({ calls }) => calls ?? []),
      writes: this.entries.flatMap((entry) => (entry.type === "effect" ? entry.actor : [])),
      mocks: ends.flatMap(({ mocks }) => mocks ?? []),
    };
  }

  usage(): Usage {
    const usage = { ...noUsage(), ...this.forgottenUsage() };
    for (const { end } of this.operations.values()) addUsage(usage, end?.usage ?? {});
    return usage;
  }

  /**
   * The tokens and dollars of replies that a resume will not replay, such as a reply that was cut off. They were paid
   * for, so they still count.
   */
  forgottenUsage(): Partial<Usage> {
    const [paid, kept] = [noUsage(), noUsage()];
    for (const entry of this.#replies) addUsage(paid, entry.usage);
    for (const { end } of this.operations.values()) addUsage(kept, end?.usage ?? {});
    const fields = (Object.keys(paid) as (keyof Usage)[]).filter(
      (field) => field !== "requests" && field !== "toolCalls",
    );
    return Object.fromEntries(
      fields.map((field) => [
        field,
        paid[field] === null ? null : Math.max(0, paid[field] - (kept[field] ?? 0)),
      ]),
    );
  }

  /** The idempotency keys of the tasks that wrote and did not fail, those inside an ended operation included. */
  taskKeys(): string[] {
    const tasks = new Map<number, { key?: string; hasFailed?: boolean }>();
    for (const entry of this.entries) {
      if (entry.type === "begin" && entry.kind === "task") tasks.set(entry.op, {});
      const task = "op" in entry ? tasks.get(entry.op) : undefined;
      if (task && entry.type === "intent") task.key = entry.idempotencyKey;
      if (task && entry.type === "end") task.hasFailed = !!entry.error;
    }
    return [...tasks.values()].flatMap(({ key, hasFailed }) => (key && !hasFailed ? [key] : []));
  }
}

export function writeFactsOf({ intent, end, settlement }: PastOperation): WriteFacts {
  return { hasIntent: !!intent, progress: end?.progress, settlement };
}

function waitingCall({ begin, wait, timesAsked }: PastOperation): PendingCall {
  return pendingCall(begin.op, begin.name, wait?.arguments, timesAsked);
}

function callInDoubt({ begin, intent, timesSettled = 0 }: PastOperation): PendingCall {
  return pendingCall(begin.op, begin.name, intent?.arguments, timesSettled + 1);
}

/** Clears an operation's failure so that a resume tries it again. Keeps the `intent` of a write that may have run. */
function reopen(operation: PastOperation): void {
  const { end, intent } = operation;
  if (!end?.error) return;
  // An `end` with no `progress`, such as that of a conversation's turn, counts as in doubt. So the `intent` stays, and
  // the next try reuses its idempotency key.
  const status = statusOfWrite({ hasIntent: !!intent, progress: end.progress });
  if (!intent || status !== "done") {
    operation.end = undefined;
    if (status === "not_run") operation.intent = undefined;
    return;
  }
  // The write is done, so its stored result is replayed without the error. The error stays if the program stopped on
  // purpose because of that result, as with a handoff.
  if (end.value === undefined) operation.end = undefined;
  else if (!isDeliberateStop(end.error)) end.error = undefined;
}
