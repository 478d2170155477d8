import type { PendingCall } from "../base/errors.ts";
import { given } from "../base/options.ts";
import { addUsage, noUsage, type Usage } from "../base/usage.ts";
import type { Writer } from "../context/events.ts";
import type { GuardNotes } from "../once/guard-notes.ts";
import { needsSettling, statusOfWrite, type WriteFacts } from "../once/write-status.ts";
import type { PastDecision } from "../storage/decisions.ts";
import { isVerdict } from "../storage/saved-error.ts";
import { type Conflict, type Entry, type EntryOf, pendingCall, type Revision } from "./entries.ts";

/** All that a journal says of one operation. */
export interface PastOperation {
  begin: EntryOf<"begin">;
  intent?: EntryOf<"intent">;
  end?: EntryOf<"end">;
  wait?: EntryOf<"wait">;
  decision?: EntryOf<"decision">;
  settlement?: EntryOf<"settlement">;
  /** It has asked for approval, and has been neither answered nor started since. */
  isWaiting?: boolean;
  /** How often it has been put to a person for approval, and how often one has settled it. */
  timesAsked?: number;
  timesSettled?: number;
  /** The last operation to have begun when it ended. */
  endedAfter?: number;
  /** What it was done as, if it has had another key since a person accepted a change. */
  original?: Pick<EntryOf<"begin">, "key" | "basis">;
}

/** Where a run stands, by its journal. */
export class Past {
  /** Those that a resumed run comes to: the ones that are not inside an operation that has ended. */
  readonly operations = new Map<number, PastOperation>();
  readonly all = new Map<number, PastOperation>();
  /** The operations that a person has had the run go back past. */
  readonly rewound = new Set<number>();
  /** The differences that a person has accepted, and that no replay has taken up yet. */
  readonly accepted = new Set<string>();
  /** A fingerprint of the input that the run goes on with. */
  readonly input: string | undefined;
  /** A changed program has gone on with it. */
  readonly isRevised: boolean = false;
  /** What stopped its last resume, if that was a change that nobody has ruled on. */
  readonly conflict: Conflict | undefined;
  readonly lastOp: number;
  /** The last operation to have begun when a person last accepted a change. */
  readonly lastAcceptedOp: number = 0;
  /** What people have said of its calls, oldest first. */
  readonly decisions: PastDecision[] = [];
  /** The end of every request, forgotten or not. */
  readonly #replies: EntryOf<"end">[] = [];

  /** @param opsBefore Where the numbers of a run that has no entries yet go on from. */
  constructor(
    readonly entries: readonly Entry[],
    opsBefore = 0,
  ) {
    this.lastOp = opsBefore;
    const { operations } = this;
    // A failure is given again only if the program went on from it. One that the run died of is tried afresh.
    let unhandled: PastOperation[] = [];
    for (const entry of entries) {
      const operation = "op" in entry ? operations.get(entry.op) : undefined;
      if (entry.type === "begin") {
        const begun = { begin: entry };
        operations.set(entry.op, begun);
        this.all.set(entry.op, begun);
        this.lastOp = Math.max(this.lastOp, entry.op);
        unhandled = [];
      } else if (entry.type === "start") {
        this.input = entry.input;
        this.lastOp = entry.opsBefore ?? 0;
      } else if (entry.type === "accept" || entry.type === "rewind") {
        this.input = entry.input ?? this.input;
        this.isRevised = true;
        if (entry.type === "accept") this.lastAcceptedOp = this.lastOp;
        this.#rule(entry);
        this.conflict = undefined;
      } else if (entry.type === "revise") {
        this.isRevised ||= !!entry.isChanged;
        this.#revise(entry);
      } else if (entry.type === "stop" || entry.type === "resume") {
        this.conflict = entry.type === "stop" ? entry.conflict : undefined;
        // Neither is the doing of a failure, so the program went on from any that there was.
        if (entry.type === "stop" && ["done", "needs_approval"].includes(entry.stopReason)) unhandled = [];
        if (entry.type === "stop") for (const op of entry.voided ?? []) operations.delete(op);
        const causes =
          (entry.type === "stop" && entry.causes?.flatMap((op) => operations.get(op) ?? [])) || [];
        for (const failed of [...unhandled.splice(0), ...causes]) reopen(failed);
      } else if (operation && entry.type !== "effect") {
        if (entry.type === "decision" || entry.type === "settlement") this.#noteDecision(operation, entry);
        Object.assign(operation, { [entry.type]: entry });
        if (entry.type === "end" && entry.error) unhandled.push(operation);
        if (entry.type === "end" && operation.begin.kind === "model") this.#replies.push(entry);
        if (entry.type === "end") operation.endedAfter = this.lastOp;
        else operation.isWaiting = entry.type === "wait";
        // A person's word was about the try before this one.
        if (entry.type === "intent") operation.settlement = undefined;
        if (entry.type === "wait" && !entry.isApproved) {
          operation.decision = undefined;
          operation.timesAsked = (operation.timesAsked ?? 0) + 1;
        }
      }
    }
    for (const failed of unhandled) reopen(failed);

    // An operation begins after the one that it is inside of, so one pass is enough.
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

  #rule(entry: EntryOf<"accept" | "rewind">): void {
    if (entry.type === "accept") for (const part of entry.parts) this.accepted.add(part);
    else
      for (const op of entry.voided) {
        const operation = this.operations.get(op);
        // A write must be given to the work that made it, and not to what was taken for that.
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

  /** The writes that a person must settle. One with an `end` needs none: the run was told that its outcome is unknown. */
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

  /** For each operation, those that have been approved and have not ended, among itself and the ones inside it. */
  unusedApprovals(): Map<number, PastOperation[]> {
    const byOuter = new Map<number, PastOperation[]>();
    for (const approved of this.operations.values()) {
      let op = approved.decision?.approved && !approved.end ? approved.begin.op : undefined;
      for (; op !== undefined; op = this.all.get(op)?.begin.within)
        byOuter.set(op, [...(byOuter.get(op) ?? []), approved]);
    }
    return byOuter;
  }

  /** What guards must know of the run, if it is done and is not replayed. */
  guardNotes(): GuardNotes {
    const calls = [...this.operations.values()].flatMap(({ end }) => end?.calls ?? []);
    return { calls, writes: this.writers() };
  }

  /** The tool or task of each write that has started. */
  writers(): Writer[] {
    return this.entries.flatMap((entry) => (entry.type === "effect" ? entry.actor : []));
  }

  /** All that the run has used. */
  usage(): Usage {
    const usage = { ...noUsage(), ...this.forgottenUsage() };
    for (const { end } of this.operations.values()) addUsage(usage, end?.usage ?? {});
    return usage;
  }

  /** The tokens and dollars of replies that are not given again, such as one that was cut off. They were paid for. */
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

/** Forgets an operation's failure, but never that a write of it has run. */
function reopen(operation: PastOperation): void {
  const { end, intent } = operation;
  if (!end?.error) return;
  // An operation with no `progress`, such as a turn of a conversation, keeps the key that its intent has.
  const status = statusOfWrite({ hasIntent: !!intent, progress: end.progress });
  if (!intent || status !== "done") {
    operation.end = undefined;
    if (status === "not_run") operation.intent = undefined;
    return;
  }
  // The model is given the result that it missed, unless that result is itself why the run must not go on.
  if (end.value === undefined) operation.end = undefined;
  else if (!isVerdict(end.error)) end.error = undefined;
}
