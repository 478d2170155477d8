import { setImmediate as nextTick } from "node:timers/promises";
import { abortable, abortError, type ChildSignal, stopIfAborted } from "../base/abort.ts";
import { asProvisoError, Halt, type PendingCall, type ProvisoError } from "../base/errors.ts";
import { unpack } from "../base/lossless.ts";
import { addUsage, noUsage } from "../base/usage.ts";
import type { CallCodec } from "../context/call-codec.ts";
import { type Context, observed } from "../context/context.ts";
import {
  type BodyProgress,
  IS_JOURNALED,
  JOURNAL,
  type JournalHandle,
  type Operation,
} from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { JOBS } from "../context/jobs.ts";
import { startWrite } from "../context/start-write.ts";
import { TurnOperation } from "../conversation/repeated-sends.ts";
import { isWriteStopped } from "../guards/write-refusal.ts";
import { giveAgain } from "../once/give-again.ts";
import { NoteTaker, storedWriter } from "../once/guard-notes.ts";
import { statusOfWrite, type WriteStatus } from "../once/write-status.ts";
import { brief, toJson } from "../schema/to-json.ts";
import type { Settings } from "../settings/settings.ts";
import { loadError, saveError } from "../storage/saved-error.ts";
import { AcceptedWork } from "./accepted.ts";
import { arrivalOf, isWrapper, laneOf } from "./arrival.ts";
import { askIfRepeat } from "./ask-if-repeat.ts";
import { askedFor } from "./conflict.ts";
import { type Conflict, type EntryBody, type EntryOf, listed, opOf } from "./entries.ts";
import { Failures } from "./failures.ts";
import type { Lease } from "./lease.ts";
import { operationLog } from "./operation-log.ts";
import type { Past, PastOperation } from "./past.ts";
import { wasStartedByRelease01 } from "./release-0.1-entries.ts";
import { type Program, Replay } from "./replay.ts";
import { Suspension } from "./suspension.ts";
import { RewoundWrites, replacedAmong } from "./writes.ts";

/** How an `end` entry says what became of a write. */
const PROGRESS: Record<WriteStatus, BodyProgress> = { not_run: "none", in_doubt: "started", done: "ended" };

/** A durable run's operations: those that the journal has are replayed, and the rest are done and written down. */
export class Operations {
  /** This process has run an operation, and has not only replayed recorded ones. */
  hasAdvanced = false;
  /** The conflict that stopped the replay, if there was one. */
  conflict: Conflict | undefined;
  readonly failures: Failures;
  readonly #rewoundWrites: RewoundWrites;
  readonly #accepted: AcceptedWork;
  readonly #unusedApprovals: Map<number, PastOperation[]>;
  readonly #isLegacy: boolean;
  readonly #replay: Replay;
  readonly #suspension: Suspension;
  readonly #underWay = new Set<Promise<unknown>>();
  /**
   * The idempotency keys of recorded tasks, still to be reserved in the session. The key of a tool call needs no such
   * step, because it is restored with the call's outcome.
   */
  readonly #taskKeys: string[];
  /** How many `end` entries are still being written, so that the program has not been given their outcomes. */
  #ahead = 0;
  #lastOutcome: Promise<void> | undefined;
  #lastOp: number;
  #isClosed = false;
  readonly #isReplaying = () => !this.#replay.isOver;

  constructor(
    private readonly id: string,
    private readonly lease: Lease,
    past: Past,
    private readonly program: Program & { errorFor(conflict: Conflict): Halt },
    private readonly run: ChildSignal,
    private readonly codec: CallCodec,
    private readonly settings: Settings,
  ) {
    this.#lastOp = past.lastOp;
    this.#isLegacy = wasStartedByRelease01(past.entries);
    this.#taskKeys = past.taskKeys();
    this.#unusedApprovals = past.unusedApprovals();
    this.failures = new Failures(past);
    this.#rewoundWrites = new RewoundWrites(past);
    this.#accepted = new AcceptedWork(past);
    this.#replay = new Replay(past, program, {
      onConflict: (conflict) => this.#stopAt(conflict),
      onRevised: (revision) => {
        lease.note({ type: "revise", ...revision });
        this.#accepted.revised(revision);
      },
    });
    this.#suspension = new Suspension(this.#isReplaying, (pending) => {
      const message =
        pending.every((call) => this.#unusedApprovals.has(opOf(call))) && isWriteStopped(settings)
          ? `Run "${id}" waits with ${listed(pending)}, which is approved, because an operator has stopped all changes. Run the same id again once the kill switch is reset.`
          : `Run "${id}" waits for approval of ${listed(pending)}. Approve or deny it, then run the same id again.`;
      run.abort(new Halt("needs_approval", message, { pending }));
    });
  }

  get isBusy(): boolean {
    return this.#underWay.size > 0;
  }

  /**
   * The handle through which work reaches the journal. `within` is the number of the operation that encloses the work.
   */
  handle(within?: number): JournalHandle {
    return {
      id: this.id,
      perform: (operation, context) => this.#do(operation, context, within),
      isReplaying: this.#isReplaying,
      isAhead: (operation, context) => this.#replay.isAhead(arrivalOf(operation, context, within, () => {})),
      isLegacy: this.#isLegacy,
      onAwait: (outcome, context) => this.#replay.share(outcome, laneOf(context)),
    };
  }

  /** Throws if the program has finished without asking for every recorded operation that the run depends on. */
  checkReplayed(): void {
    const conflict = this.conflict ?? this.#replay.unreached;
    if (conflict) throw this.#stopAt(conflict);
  }

  /**
   * Chooses the error that the run ends with. If a changed program dies of a replayed failure that the original run
   * carried on from, as when a `fallback` was removed, the error becomes a conflict.
   */
  blame(error: ProvisoError): ProvisoError {
    if (this.conflict || this.hasAdvanced || !this.#replay.isChanged) return error;
    const op = this.failures.of(error).causes?.[0];
    if (op === undefined || !this.#replay.unreached) return error;
    return this.#stopAt({ op, what: `it no longer goes on from a failure (${brief(error.message, 200)})` });
  }

  /** Refuses new operations, and waits for the aborted ones to record how far they got. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#replay.stop();
    while (this.isBusy) await Promise.allSettled(this.#underWay);
    this.#suspension.stop();
  }

  /** Gives an operation's recorded outcome if it has one, and otherwise runs and records it. */
  async #do<T>(operation: Operation<T>, context: Context, within?: number): Promise<T> {
    const { kind, name } = operation;
    for (const taken of this.#taskKeys.splice(0)) context.session.keys.reserve(taken);
    const effectsEnded: (() => void)[] = [];
    const onEffect = (actor: Writer) => {
      try {
        effectsEnded.push(startWrite(context, actor, true));
      } catch {
        this.#stopAt({
          op: this.#lastOp,
          what: `the ${kind} ${name} would repeat a write of an earlier attempt`,
        });
      }
    };
    const arrival = arrivalOf(operation, context, within, onEffect);
    const isLate = kind === "timer" && this.#isReplaying();
    const past = await abortable(this.run.signal, () => this.#replay.recordedFor(arrival, context.signal));
    if (past === "bypass" || (this.program.isFinished && !past?.end && isWrapper(operation)))
      return operation.load(null, undefined);
    if (operation instanceof TurnOperation) {
      operation.takeKey(past?.intent?.idempotencyKey ?? this.#rewoundWrites.claimKey(operation, context));
      const earlier = [...this.#rewoundWrites.inJobOf(context), ...this.#accepted.inJobOf(arrival)];
      operation.replaces = replacedAmong(earlier, operation.key);
    }
    if (past?.end) {
      this.failures.met(past.begin.op, JOBS.get(context));
      if (past.end.progress !== "started") for (const ended of effectsEnded) ended();
      return this.#recall(
        operation,
        context,
        past.isRepeat ? asRepeated(past.end) : past.end,
        past.endedAfter ?? 0,
      );
    }

    // An operation that began in an earlier try goes on even if it is now cancelled, because it may have had an effect
    // that its `end` must record.
    if (!past) stopIfAborted(context.signal);
    if (this.#isClosed)
      throw new Halt("aborted", `Run "${this.id}" has ended, so ${name} cannot start. Await it.`);
    if (this.program.isFinished)
      throw this.#stopAt({ op: this.#lastOp, what: `it ${askedFor(operation)}, which it had not done` });
    const moved = past?.intent ? undefined : this.#accepted.conflictOf(arrival);
    if (moved) throw this.#stopAt(moved);
    const op = past?.begin.op ?? ++this.#lastOp;
    if (!past)
      this.lease.note({
        type: "begin",
        op,
        key: arrival.key,
        kind,
        name,
        within,
        lane: arrival.lane || undefined,
        basis: arrival.basis(),
        isLate: isLate || undefined,
        ahead: this.#ahead || undefined,
      });
    this.hasAdvanced = true;
    this.failures.met(op, JOBS.get(context));
    if (kind !== "timer") this.#suspension.begin(op, within);
    const work = this.#perform(operation, context, op, past);
    this.#underWay.add(work);
    return work.finally(() => {
      this.#underWay.delete(work);
      this.#suspension.end(op);
      this.#replay.abandonInside(op);
    });
  }

  /** Gives a recorded outcome, and emits the events that the operation emitted when it ran. */
  #recall<T>(operation: Operation<T>, context: Context, end: EntryOf<"end">, lastBegun: number): Promise<T> {
    const error = end.error && loadError(end.error);
    if (error)
      this.failures.failed(end.op, context.signal.aborted ? abortError(context.signal) : error, lastBegun);
    return giveAgain(operation, { ...end, error }, context, this.codec);
  }

  async #perform<T>(
    operation: Operation<T>,
    outer: Context,
    op: number,
    past: PastOperation | undefined,
  ): Promise<T> {
    const usage = noUsage();
    const notes = new NoteTaker(outer);
    const context = observed(
      IS_JOURNALED.set(JOURNAL.set(outer, this.handle(op)), !operation.isReentered),
      (event) => {
        notes.observe(event);
        if (event.type === "usage") addUsage(usage, event.usage);
        else if (event.type === "write_started") this.#noteWrite(op, event.writer);
      },
    );
    const settlement = past?.settlement?.tookEffect ? past.settlement : undefined;
    const log = this.#logOf(operation, op, past, outer);
    const made = past?.intent ? undefined : this.#rewoundWrites.claim(operation, outer);
    const end = async (value: unknown, error: ProvisoError | undefined) => {
      this.#suspension.conclude(op);
      if (error) this.failures.failed(op, error, this.#lastOp);
      const progress = made ? "ended" : operation.progress?.();
      const status = statusOfWrite({ hasIntent: true, progress, wasCutOff: log.wasCutOff, settlement });
      const used = Object.fromEntries(Object.entries(usage).filter(([, amount]) => amount !== 0));
      await this.#inOrder(
        this.#write(
          {
            type: "end",
            op,
            value,
            error: error && saveError(error),
            progress: progress && PROGRESS[status],
            sameAs: made?.op,
            usage: used,
            ...notes.storedCalls(this.codec),
            ...notes.flags,
          },
          outer.signal,
        ),
      );
    };

    let value: T;
    let saved: unknown;
    try {
      if (settlement && operation.settled && operation.writer) {
        startWrite(context, operation.writer, true)();
        if (operation.kind === "tool") context.emit({ type: "usage", usage: { toolCalls: 1 } });
        value = await operation.settled(await unpack(settlement.result), context, log.idempotencyKey);
      } else if (made && operation.writer) {
        startWrite(context, operation.writer, true)();
        const counted = { ...made, usage: { toolCalls: made.usage.toolCalls ?? 0 } };
        value = await this.#recall(operation, context, counted, op);
      } else {
        if (!past?.decision && !past?.intent && this.#rewoundWrites.mayRepeat(operation, outer))
          await askIfRepeat(operation, past?.wait?.arguments ?? toJson(operation.arguments), context, log);
        value = await operation.perform(context, log);
      }
      saved = await operation.save(value);
    } catch (thrown) {
      const error = asProvisoError(thrown);
      await end(undefined, error);
      throw error;
    }
    await end(saved, operation.stopIn?.(value));
    return value;
  }

  #noteWrite(op: number, writer: Writer): void {
    this.failures.wrote(op);
    const actor = storedWriter(writer, this.settings);
    this.lease.note({ type: "effect", op, actor, ahead: this.#ahead || undefined });
  }

  #logOf(operation: Operation<unknown>, op: number, past: PastOperation | undefined, context: Context) {
    const suspend = (pending: PendingCall[]) => {
      this.#replay.abandonInside(op);
      this.#suspension.wait(op, pending);
      return new Promise<never>(() => {});
    };
    const approved = this.#unusedApprovals.get(op) ?? [];
    return operationLog(
      operation,
      { op, past, approved, write: (entry) => this.#write(entry, context.signal), suspend },
      context,
    );
  }

  /**
   * Gives outcomes to the program one at a time, with a tick between them. A replay does the same, so the program
   * reacts to them in the same order both times.
   */
  #inOrder(written: Promise<void>): Promise<void> {
    this.#ahead++;
    const given = Promise.all([written, this.#lastOutcome]).then(() => void this.#ahead--);
    this.#lastOutcome = given.then(
      () => nextTick(),
      () => {},
    );
    return given;
  }

  async #write(entry: EntryBody, signal: AbortSignal): Promise<void> {
    try {
      this.lease.note(entry);
      await this.lease.flush(signal);
    } catch (cause) {
      const error =
        cause instanceof Halt
          ? cause
          : new Halt("journal_error", `An entry could not be journaled: ${asProvisoError(cause).message}`, {
              cause,
            });
      this.run.abort(error);
      throw error;
    }
  }

  #stopAt(conflict: Conflict): Halt {
    this.conflict ??= conflict;
    const error = this.program.errorFor(this.conflict);
    this.run.abort(error);
    return error;
  }
}

/**
 * Adapts an outcome for the `repeat` remedy. Its usage has been counted already, and its calls lose their `uid` so that
 * they count as new calls.
 */
function asRepeated(end: EntryOf<"end">): EntryOf<"end"> {
  return { ...end, usage: {}, calls: end.calls?.map(({ uid: _, ...call }) => call) };
}
