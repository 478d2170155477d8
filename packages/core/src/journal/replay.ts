import { abortError, stopIfAborted } from "../base/abort.ts";
import { type Arrival, areRelated, isRunningTimer, isWrapper } from "./arrival.ts";
import { conflictAt } from "./conflict.ts";
import type { Conflict, EntryOf, Revision } from "./entries.ts";
import type { Past, PastOperation } from "./past.ts";
import { type Remedy, remedyFor } from "./remedies.ts";
import { Script } from "./script.ts";

/**
 * How long the replay waits for the program to ask for the next recorded operation before it looks for a remedy or a
 * conflict. Code with `Promise.all` may ask for something new first, and for the recorded operation a moment later.
 */
const GRACE_MS = 3000;
/** Replaces `GRACE_MS` when a remedy is already in sight for a changed program, or when the run is already done. */
const SHORT_GRACE_MS = 200;
/**
 * When nothing shows that the program has changed, other work waits this long for a missing operation, plus twice the
 * time that the original run took to reach it. The replay then skips the operation or reports a conflict.
 */
const LONGEST_WAIT_MS = 60_000;
/**
 * The most `repeat` remedies in a row for one job, so that an endless retry loop cannot keep the replay going for ever.
 */
const MOST_REPEATS = 200;

/**
 * What the journal has recorded of an operation, or `undefined` if the operation is new. `isRepeat` marks an outcome
 * that this replay has given once already. `"bypass"` tells a `timeout` or `cache` that a deploy added to do nothing.
 */
export type Recorded = (PastOperation & { isRepeat?: boolean }) | "bypass" | undefined;

/** What is known of a program before it is replayed. */
export interface Program {
  /** The program is known to differ from the one that started the run, for example because its plan has changed. */
  isChanged: boolean;
  /** The plan has a function or an agent, whose code can start several operations at once within one job. */
  hasCode: boolean;
  /** A digest of each prompt in its plan. */
  prompts: ReadonlySet<string>;
  /** The run is already done, and is replayed only to check a changed program. Any new work is then a conflict. */
  isFinished: boolean;
}

/** An arrival that is waiting for the replay to answer it. */
interface WaitingArrival extends Arrival {
  /**
   * The arrival is a timer, and work inside its `timeout` has already been matched. The original run began that work
   * without this timer, so the timer may only match an entry that is marked `isLate`.
   */
  isOvertaken?: boolean;
  /**
   * Stops an abort from withdrawing the arrival. Called once the arrival is matched, or is free to start as new work.
   */
  keep(): void;
  proceed(recorded?: Recorded): void;
}

/**
 * Gives a resumed run its recorded outcomes, in the order in which they first happened, so that parallel work settles
 * each race the same way. New operations wait until the replay is over, so a program that no longer matches its journal
 * is stopped before it does anything.
 */
export class Replay {
  readonly #script: Script;
  /** Arrivals that have not been matched with a `begin` entry yet. */
  readonly #unmatched = new Set<WaitingArrival>();
  /**
   * Matched arrivals, by operation number. Each waits for its `end` entry, or for the end of the replay if it has none.
   */
  readonly #matched = new Map<number, WaitingArrival>();
  /** For each call that code awaits, the lane that awaited it first. The call runs in that lane. */
  readonly #runsIn = new WeakMap<Promise<unknown>, string>();
  /** The running calls that a second lane awaits too. In the original run, that second lane may have run the call. */
  readonly #shared = new Set<{ first: string; other: string }>();
  /**
   * The outcomes already given that are safe to give again, by lane and key. The `repeat` remedy takes them from here.
   */
  readonly #given = new Map<string, PastOperation>();
  /** For each lane whose last outcome was a failure, how many `repeat` remedies the lane has had since. */
  readonly #failed = new Map<string, number>();
  /** The `begin` entries that the `skip` remedy has passed over. */
  readonly #skipped = new Set<EntryOf<"begin">>();
  /** Arrivals for an entry that had already been skipped. They start as new work, and must not match a later entry. */
  readonly #late = new Set<WaitingArrival>();
  /**
   * Each pair of old and new name that has been adopted, such as two model ids. The same change is not waited for
   * twice.
   */
  readonly #adoptedChanges = new Set<string>();
  #revision: Revision | undefined;
  #isChanged: boolean;
  #isYielding = false;
  #stallTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly past: Past,
    private readonly program: Program,
    private readonly listener: { onConflict(conflict: Conflict): void; onRevised(revision: Revision): void },
  ) {
    this.#script = new Script(past, program.prompts);
    this.#isChanged = program.isChanged;
    // Writing a `revise` entry uses up a `runs().accept`, so that the acceptance cannot also cover a later deploy.
    if (past.accepted.size > 0) this.#revise();
  }

  /**
   * Whether every entry has been replayed, and the arrivals that waited for the end of the replay have been released.
   */
  get isOver(): boolean {
    return !this.#script.next && !this.#isYielding;
  }

  get isChanged(): boolean {
    return this.#isChanged;
  }

  /** The conflict to report if the program ends now: the first recorded operation that it still has to reach. */
  get unreached(): Conflict | undefined {
    const begin = this.#script.firstNeeded();
    return begin && conflictAt(this.#operationOf(begin), this.#script, []);
  }

  /**
   * Waits until the replay reaches this operation, and gives what the journal has recorded of it. Rejects if `signal`
   * aborts before the operation is matched. The original run cancelled the work at that point too, so an entry with the
   * same key belongs to a later attempt.
   */
  recordedFor(incoming: Arrival, signal: AbortSignal): Promise<Recorded> {
    return new Promise((proceed, reject) => {
      stopIfAborted(signal);
      const withdraw = () => {
        this.#unmatched.delete(arrival);
        this.#late.delete(arrival);
        reject(abortError(signal));
      };
      const arrival = { ...incoming, proceed, keep: () => signal.removeEventListener("abort", withdraw) };
      signal.addEventListener("abort", withdraw, { once: true });
      const skipped = [...this.#skipped].find((begin) => this.#isFor(arrival, begin));
      (skipped && this.#skipped.delete(skipped) ? this.#late : this.#unmatched).add(arrival);
      if (!this.isOver)
        incoming.operation.until?.addEventListener("abort", () => this.#advance(), { once: true });
      this.#advance();
    });
  }

  /**
   * Notes that a lane awaits a call. When two lanes await one call, the call runs in whichever is first, and the
   * original run may have recorded its operations under the other.
   */
  share(outcome: Promise<unknown>, lane: string): void {
    if (this.isOver) return;
    const first = this.#runsIn.get(outcome);
    if (first === undefined) this.#runsIn.set(outcome, lane);
    if (first === undefined || first === lane) return;
    const sharing = { first, other: lane };
    this.#shared.add(sharing);
    Promise.allSettled([outcome]).then(() => this.#shared.delete(sharing));
    this.#advance();
  }

  /** Stops expecting the operations recorded inside `op`, because `op` has now ended or is waiting for a person. */
  abandonInside(op: number): void {
    if (!this.#script.isOuter(op)) return;
    this.#script.abandonInside(op);
    this.#advance();
  }

  stop(): void {
    clearTimeout(this.#stallTimer);
    this.#script.end();
    this.#revision = undefined;
  }

  #advance(): void {
    if (this.#isYielding) return;
    clearTimeout(this.#stallTimer);
    const script = this.#script;
    for (let entry = script.next; entry; entry = script.next) {
      if (entry.type === "begin" && !script.isAbandoned(entry.op) && !this.#match(entry))
        return void this.#stall(entry);
      script.advance();
      if (entry.type === "effect") this.#matched.get(entry.op)?.onEffect(entry.actor);
      if (entry.type !== "end") continue;
      this.#release(entry.op);
      // Lets the program react to this outcome before it is given the next, as it did in the original run.
      return void this.#yield();
    }
    if (this.#revision) this.listener.onRevised({ ...this.#revision, isChanged: this.#isChanged });
    this.#revision = undefined;
    this.#skipped.clear();
    for (const op of this.#matched.keys()) this.#release(op);
    for (const arrival of [...this.#late, ...this.#unmatched]) this.#letGo(arrival, undefined);
  }

  #yield(): void {
    this.#isYielding = true;
    setImmediate(() => {
      this.#isYielding = false;
      this.#advance();
    });
  }

  /**
   * Whether an arrival is the operation that a `begin` entry records. The lane must match as well as the key, because
   * two jobs can run tasks with the same label and input that close over different data.
   */
  #isFor(
    arrival: Arrival & Pick<WaitingArrival, "isOvertaken">,
    { key, lane = "", isLate }: EntryOf<"begin">,
  ): boolean {
    if (arrival.key !== key || (arrival.isOvertaken && !isLate)) return false;
    return (
      arrival.lane === lane ||
      [...this.#shared].some(
        ({ first, other }) =>
          arrival.lane.startsWith(first) && other + arrival.lane.slice(first.length) === lane,
      )
    );
  }

  #match(begin: EntryOf<"begin">): boolean {
    for (const arrival of this.#unmatched) {
      if (!this.#isFor(arrival, begin)) continue;
      this.#pair(arrival, begin);
      return true;
    }
    return false;
  }

  #pair(arrival: WaitingArrival, { op, lane = "", kind }: EntryOf<"begin">): void {
    arrival.keep();
    this.#unmatched.delete(arrival);
    this.#matched.set(op, arrival);
    if (arrival.timers.length > 0 && arrival.lane === lane)
      for (const other of this.#unmatched) other.isOvertaken ||= arrival.timers.includes(other.operation);
    if (!isWrapper({ kind }))
      for (const each of this.#failed.keys()) if (areRelated(each, lane)) this.#failed.delete(each);
    // The program can only reach the operations inside this one by running its body again, so it is released now.
    if (this.#script.isOuter(op)) this.#release(op);
  }

  #release(op: number): void {
    const [arrival, past] = [this.#matched.get(op), this.past.operations.get(op)];
    this.#matched.delete(op);
    if (arrival && past?.end && !isWrapper(past.begin) && this.#script.isHarmless(op)) {
      this.#given.set(arrival.lane + arrival.key, past);
      if (past.end.error) this.#failed.set(arrival.lane, 0);
    }
    arrival?.proceed(past);
  }

  #letGo(arrival: WaitingArrival, recorded: Recorded): void {
    this.#unmatched.delete(arrival);
    this.#late.delete(arrival);
    arrival.keep();
    arrival.proceed(recorded);
  }

  /**
   * Handles a `begin` entry that no arrival matches. A program that is not known to have changed may only be slow, so
   * the replay waits before it applies most remedies.
   */
  #stall(missed: EntryOf<"begin">): void {
    const isKnown = this.#isChanged || this.#script.isRestDispensable;
    const remedy = isKnown ? this.#remedyFor(missed) : undefined;
    const isSure = this.#isChanged || remedy?.type === "skip";
    if (!remedy || !isSure)
      return void this.#waitFor(missed, this.program.isFinished ? SHORT_GRACE_MS : GRACE_MS);
    // Waits briefly before adopting. If a `Promise.all` asks two models the same thing, the exact match may be about to
    // arrive.
    const change = remedy.type === "adopt" && `${missed.name} ${remedy.arrival.operation.name}`;
    if (!change || this.#adoptedChanges.has(change)) return void this.#apply(remedy, missed);
    this.#waitFor(missed, SHORT_GRACE_MS);
  }

  /**
   * Waits `ms` for the missing operation, and then applies a remedy, reports a conflict or waits again. Lateness alone
   * is no conflict until `LONGEST_WAIT_MS` has passed, since the program may be busy with its own code.
   * @param heldUpMs How long other work has been blocked by this entry so far.
   */
  #waitFor(missed: EntryOf<"begin">, ms: number, heldUpMs = 0): void {
    const waiting = () => [...this.#unmatched, ...this.#late, ...this.#matched.values()];
    if (this.#unmatched.size + this.#late.size + this.#matched.size === 0) return;
    this.#stallTimer = setTimeout(() => {
      const waitedMs = waiting().every(isRunningTimer) ? 0 : heldUpMs + ms;
      const hasWaitedTooLong = waitedMs >= LONGEST_WAIT_MS + 2 * missed.elapsed;
      const isMissable =
        this.#script.isDispensable(missed.op) && waitedMs > 0 && (this.#isChanged || hasWaitedTooLong);
      const arrivals = this.#arrivalsFor(missed);
      const remedy =
        this.#remedyFor(missed, true) ?? (isMissable && arrivals.length === 0 && { type: "skip" as const });
      if (remedy) return this.#apply(remedy, missed);
      // Without functions or agents, a job starts one operation at a time. So whatever it asks for has replaced the
      // entry.
      const isInOrder = this.program.isChanged && !this.program.hasCode && missed.within === undefined;
      const displacing = arrivals.filter((arrival) => isInOrder || !this.isAhead(arrival));
      if (displacing.length === 0 && !hasWaitedTooLong) return this.#waitFor(missed, GRACE_MS, waitedMs);
      const late = displacing.length === 0 ? waitedMs : 0;
      this.listener.onConflict(conflictAt(this.#operationOf(missed), this.#script, displacing, late));
    }, ms);
  }

  /**
   * The unmatched arrivals of the job that should have asked for this entry. Timers that block nothing are left out.
   */
  #arrivalsFor({ within, lane }: EntryOf<"begin">): WaitingArrival[] {
    return [...this.#unmatched].filter(
      (arrival) => !isRunningTimer(arrival) && arrival.within === within && areRelated(arrival.lane, lane),
    );
  }

  /** Whether a later entry of the journal matches this arrival. */
  isAhead(arrival: Arrival): boolean {
    return this.#script.ahead(arrival.key).some((begin) => this.#isFor(arrival, begin));
  }

  #remedyFor(missed: EntryOf<"begin">, hasWaited = false): Remedy<WaitingArrival> | undefined {
    const blocking = this.#blockingWrapper(missed, hasWaited);
    if (blocking) return { type: "bypass", arrival: blocking };
    return remedyFor({
      missed: this.#operationOf(missed),
      script: this.#script,
      arrivals: this.#arrivalsFor(missed),
      accepted: this.past.accepted,
      // Timers and cache look-ups often share a key, so a later entry with this key may belong to a different wrapper.
      isAhead: (arrival) =>
        this.isAhead(arrival) &&
        !(hasWaited && this.#isChanged && isWrapper(arrival.operation) && !isWrapper(missed)),
      earlier: ({ lane, key }) =>
        [...this.#failed].some(([each, repeats]) => areRelated(each, lane) && repeats < MOST_REPEATS)
          ? this.#given.get(lane + key)
          : undefined,
    });
  }

  /**
   * Finds a timer or a cache look-up that blocks its work, and that the replay will not answer in time. Other jobs are
   * searched too, because a blocked job can hold the concurrency slot that the missing operation's job needs.
   */
  #blockingWrapper(missed: EntryOf<"begin">, hasWaited: boolean): WaitingArrival | undefined {
    const isInTheWay = (arrival: WaitingArrival) => isWrapper(arrival.operation) && !isRunningTimer(arrival);
    for (const arrival of this.#late) if (isInTheWay(arrival)) return arrival;
    const isNear = (arrival: WaitingArrival) => areRelated(arrival.lane, missed.lane);
    // A deploy has moved a `timeout` to cover less work. Its timer matched the old entry, whose `end` comes only after
    // work that is now waiting for this timer.
    for (const [op, arrival] of this.#matched)
      if (
        arrival.operation.until?.aborted &&
        this.#script.isDispensable(op) &&
        (this.#isChanged || isNear(arrival))
      )
        return arrival;
    for (const arrival of this.#unmatched) {
      if (!isInTheWay(arrival) || isNear(arrival)) continue;
      const isAdded = arrival.isOvertaken ? !this.isAhead(arrival) : this.#isChanged && hasWaited;
      if (isAdded) return arrival;
    }
    return undefined;
  }

  #apply(remedy: Remedy<WaitingArrival>, missed: EntryOf<"begin">): void {
    const revision = this.#revise();
    const { op, name } = missed;
    if (remedy.type === "adopt") {
      const { arrival } = remedy;
      this.#adoptedChanges.add(`${name} ${arrival.operation.name}`);
      revision.adopted.push({ op, key: arrival.key, basis: arrival.basis() });
      this.#pair(arrival, missed);
    } else if (remedy.type === "skip") {
      revision.voided.push(op);
      this.#skipped.add(missed);
    } else if (remedy.type === "repeat") {
      for (const [lane, repeats] of this.#failed)
        if (areRelated(lane, remedy.arrival.lane)) this.#failed.set(lane, repeats + 1);
      this.#letGo(remedy.arrival, { ...remedy.of, isRepeat: true });
    } else {
      for (const [each, arrival] of this.#matched)
        if (arrival === remedy.arrival && this.#matched.delete(each)) revision.voided.push(each);
      this.#letGo(remedy.arrival, "bypass");
    }
    if (remedy.type === "adopt" || remedy.type === "skip") this.#script.advance();
    // Skipping a request or a call that had no outcome does not prove a change, since the program may only have been
    // slow.
    this.#isChanged ||= remedy.type !== "skip" || isWrapper(missed);
    this.#yield();
  }

  #revise(): Revision {
    this.#revision ??= { voided: [], adopted: [] };
    return this.#revision;
  }

  #operationOf({ op }: EntryOf<"begin">): PastOperation {
    return this.past.operations.get(op) as PastOperation;
  }
}
