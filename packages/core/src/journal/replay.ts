import { abortError, stopIfAborted } from "../base/abort.ts";
import { type Arrival, areRelated, isPatient, isWrapper } from "./arrival.ts";
import { conflictAt } from "./conflict.ts";
import type { Conflict, EntryOf, Revision } from "./entries.ts";
import type { Past, PastOperation } from "./past.ts";
import { type Remedy, remedyFor } from "./remedies.ts";
import { Script } from "./script.ts";

/** How long a job that asks for something new has to ask for its next entry too, as code with `Promise.all` may. */
const GRACE_MS = 3000;
/** The same, before a remedy, once the program is known to have changed. */
const SHORT_GRACE_MS = 200;
/** How long other work waits for an entry when nothing shows a change, over twice the time that the run took to it. */
const PATIENCE_MS = 60_000;
/** Code that tries again for ever must not be given one failure for ever. */
const MOST_ECHOES = 200;

/** What the journal has of an operation: nothing, if it is new. An added wrapper's is `"bypass"`. */
export type Turn = (PastOperation & { isEcho?: boolean }) | "bypass" | undefined;

/** What is known of a program before it is replayed. */
export interface Program {
  /** Its plan is not the one that the run started with. */
  isChanged: boolean;
  /** Its plan has functions, in which one job can come to several operations at once. */
  hasCode: boolean;
  /** A digest of each prompt in its plan. */
  prompts: ReadonlySet<string>;
  /** The run is done, so it has nothing new to come to. */
  isFinished: boolean;
}

interface Asker extends Arrival {
  /** It is a timer, and work inside it has been replayed, so the journal did not have it there. */
  isOvertaken?: boolean;
  /** It has been matched with an operation, or is free to start a new one, so an abort no longer withdraws it. */
  keep(): void;
  proceed(turn?: Turn): void;
}

/**
 * Gives a resumed run what happened before, in the order in which it happened. So parallel work settles each race as
 * it did then, and nothing new starts until the program has shown that all that it did before still holds.
 */
export class Replay {
  readonly #script: Script;
  readonly #unmatched = new Set<Asker>();
  /** Those that wait for their operation's end, or if it has none, for the end of the replay. */
  readonly #matched = new Map<number, Asker>();
  /** For each awaited call, the lane that was the first to await it. */
  readonly #runsIn = new WeakMap<Promise<unknown>, string>();
  /** The calls under way that another lane awaits too. */
  readonly #shared = new Set<{ first: string; other: string }>();
  /** The outcomes that have been given, by lane and key. */
  readonly #given = new Map<string, PastOperation>();
  /** For each lane whose last outcome was a failure, how often it has been given one again. */
  readonly #failed = new Map<string, number>();
  /** Entries that were skipped, and those that came late for one. These start afresh, and take no later entry. */
  readonly #skipped = new Set<EntryOf<"begin">>();
  readonly #late = new Set<Asker>();
  /** The changes of model that have been waited for once. */
  readonly #settled = new Set<string>();
  #revision: Revision | undefined;
  #isChanged: boolean;
  #isYielding = false;
  #patience: NodeJS.Timeout | undefined;

  constructor(
    private readonly past: Past,
    private readonly program: Program,
    private readonly listener: { onConflict(conflict: Conflict): void; onRevised(revision: Revision): void },
  ) {
    this.#script = new Script(past, program.prompts);
    this.#isChanged = program.isChanged;
    // What a person has accepted holds for one replay, so that it cannot cover a later deploy.
    if (past.accepted.size > 0) this.#revise();
  }

  /** It is not over until those that waited for its end have been let go. */
  get isOver(): boolean {
    return !this.#script.next && !this.#isYielding;
  }

  get isChanged(): boolean {
    return this.#isChanged;
  }

  /** What the program has yet to come to, that it cannot do without. */
  get unreached(): Conflict | undefined {
    const begin = this.#script.firstNeeded();
    return begin && conflictAt(this.#of(begin), this.#script, []);
  }

  /**
   * Waits for an operation's turn, and gives what the journal has of it. Work that is cancelled before its turn to
   * begin was cancelled then too, so it rejects, and takes nothing that belongs to a later attempt.
   */
  turn(arrival: Arrival, signal: AbortSignal): Promise<Turn> {
    return new Promise((proceed, reject) => {
      stopIfAborted(signal);
      const withdraw = () => {
        this.#unmatched.delete(asker);
        this.#late.delete(asker);
        reject(abortError(signal));
      };
      const asker = { ...arrival, proceed, keep: () => signal.removeEventListener("abort", withdraw) };
      signal.addEventListener("abort", withdraw, { once: true });
      const skipped = [...this.#skipped].find((begin) => this.#isFor(asker, begin));
      (skipped && this.#skipped.delete(skipped) ? this.#late : this.#unmatched).add(asker);
      if (!this.isOver)
        arrival.operation.until?.addEventListener("abort", () => this.#advance(), { once: true });
      this.#advance();
    });
  }

  /** Notes that a lane awaits a call. Another of those that do may have been the first before. */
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

  /** An operation has ended anew, or waits for a person, so nothing will come to what was inside it. */
  abandonInside(op: number): void {
    if (!this.#script.isOuter(op)) return;
    this.#script.abandonInside(op);
    this.#advance();
  }

  stop(): void {
    clearTimeout(this.#patience);
    this.#script.end();
    this.#revision = undefined;
  }

  #advance(): void {
    if (this.#isYielding) return;
    clearTimeout(this.#patience);
    const script = this.#script;
    for (let entry = script.next; entry; entry = script.next) {
      if (entry.type === "begin" && !script.isAbandoned(entry.op) && !this.#match(entry))
        return void this.#stall(entry);
      script.advance();
      if (entry.type === "effect") this.#matched.get(entry.op)?.onEffect(entry.actor);
      if (entry.type !== "end") continue;
      this.#release(entry.op);
      // All that follows from this outcome happens before the next is given.
      return void this.#yield();
    }
    if (this.#revision) this.listener.onRevised({ ...this.#revision, isChanged: this.#isChanged });
    this.#revision = undefined;
    this.#skipped.clear();
    for (const op of this.#matched.keys()) this.#release(op);
    for (const asker of [...this.#late, ...this.#unmatched]) this.#let(asker, undefined);
  }

  #yield(): void {
    this.#isYielding = true;
    setImmediate(() => {
      this.#isYielding = false;
      this.#advance();
    });
  }

  /** Two jobs can ask for what looks the same and close over different data, so each is given only its own. */
  #isFor(asker: Asker, { key, lane = "", isLate }: EntryOf<"begin">): boolean {
    if (asker.key !== key || (asker.isOvertaken && !isLate)) return false;
    return (
      asker.lane === lane ||
      [...this.#shared].some(
        ({ first, other }) => asker.lane.startsWith(first) && other + asker.lane.slice(first.length) === lane,
      )
    );
  }

  #match(begin: EntryOf<"begin">): boolean {
    for (const asker of this.#unmatched) {
      if (!this.#isFor(asker, begin)) continue;
      this.#pair(asker, begin);
      return true;
    }
    return false;
  }

  #pair(asker: Asker, { op, lane = "", kind }: EntryOf<"begin">): void {
    asker.keep();
    this.#unmatched.delete(asker);
    this.#matched.set(op, asker);
    if (asker.timers.length > 0 && asker.lane === lane)
      for (const other of this.#unmatched) other.isOvertaken ||= asker.timers.includes(other.operation);
    if (!isWrapper({ kind }))
      for (const each of this.#failed.keys()) if (areRelated(each, lane)) this.#failed.delete(each);
    // What is inside it can be come to only by entering it again.
    if (this.#script.isOuter(op)) this.#release(op);
  }

  #release(op: number): void {
    const [asker, past] = [this.#matched.get(op), this.past.operations.get(op)];
    this.#matched.delete(op);
    if (asker && past?.end && !isWrapper(past.begin) && this.#script.isHarmless(op)) {
      this.#given.set(asker.lane + asker.key, past);
      if (past.end.error) this.#failed.set(asker.lane, 0);
    }
    asker?.proceed(past);
  }

  #let(asker: Asker, turn: Turn): void {
    this.#unmatched.delete(asker);
    this.#late.delete(asker);
    asker.keep();
    asker.proceed(turn);
  }

  /** Nobody has come to the next entry. Until the program is known to have changed, it may only be slow. */
  #stall(missed: EntryOf<"begin">): void {
    const isKnown = this.#isChanged || this.#script.isSpent;
    const remedy = isKnown ? this.#remedyFor(missed) : undefined;
    const isSure = this.#isChanged || remedy?.type === "skip";
    if (!remedy || !isSure)
      return void this.#waitFor(missed, this.program.isFinished ? SHORT_GRACE_MS : GRACE_MS);
    // The very request may still come, from another arm of a `Promise.all` that asks the same of two models.
    const change = remedy.type === "adopt" && `${missed.name} ${remedy.asker.operation.name}`;
    if (!change || this.#settled.has(change)) return void this.#apply(remedy, missed);
    this.#waitFor(missed, SHORT_GRACE_MS);
  }

  /** Being late shows no change, since the program may be busy with code of its own. But no work waits for ever. */
  #waitFor(missed: EntryOf<"begin">, ms: number, heldUpMs = 0): void {
    const waiting = () => [...this.#unmatched, ...this.#late, ...this.#matched.values()];
    if (this.#unmatched.size + this.#late.size + this.#matched.size === 0) return;
    this.#patience = setTimeout(() => {
      const waitedMs = waiting().every(isPatient) ? 0 : heldUpMs + ms;
      const isOutOfPatience = waitedMs >= PATIENCE_MS + 2 * missed.elapsed;
      const isMissable =
        this.#script.isDispensable(missed.op) && waitedMs > 0 && (this.#isChanged || isOutOfPatience);
      const askers = this.#askersFor(missed);
      const remedy =
        this.#remedyFor(missed, true) ?? (isMissable && askers.length === 0 && { type: "skip" as const });
      if (remedy) return this.#apply(remedy, missed);
      // Stages come to their operations one at a time, so whatever such a job asks for is in the entry's place.
      const isInOrder = this.program.isChanged && !this.program.hasCode && missed.within === undefined;
      const displacing = askers.filter((asker) => isInOrder || !this.#isAhead(asker));
      if (displacing.length === 0 && !isOutOfPatience) return this.#waitFor(missed, GRACE_MS, waitedMs);
      const late = displacing.length === 0 ? waitedMs : 0;
      this.listener.onConflict(conflictAt(this.#of(missed), this.#script, displacing, late));
    }, ms);
  }

  /** What the job that should come to an entry is waiting for. */
  #askersFor({ within, lane }: EntryOf<"begin">): Asker[] {
    return [...this.#unmatched].filter(
      (asker) => !isPatient(asker) && asker.within === within && areRelated(asker.lane, lane),
    );
  }

  #isAhead(asker: Asker): boolean {
    return this.#script.ahead(asker.key).some((begin) => this.#isFor(asker, begin));
  }

  #remedyFor(missed: EntryOf<"begin">, hasWaited = false): Remedy<Asker> | undefined {
    const idle = this.#idleWrapper(missed, hasWaited);
    if (idle) return { type: "bypass", asker: idle };
    return remedyFor({
      missed: this.#of(missed),
      script: this.#script,
      askers: this.#askersFor(missed),
      accepted: this.past.accepted,
      // Wrappers look alike, so one further on may well be another.
      isAhead: (asker) =>
        this.#isAhead(asker) &&
        !(hasWaited && this.#isChanged && isWrapper(asker.operation) && !isWrapper(missed)),
      earlier: ({ lane, key }) =>
        [...this.#failed].some(([each, echoes]) => areRelated(each, lane) && echoes < MOST_ECHOES)
          ? this.#given.get(lane + key)
          : undefined,
    });
  }

  /** A timer or a look-up that the replay will not answer in time. Even in another job, it may hold a place in a fan-out. */
  #idleWrapper(missed: EntryOf<"begin">, hasWaited: boolean): Asker | undefined {
    const isInTheWay = (asker: Asker) => isWrapper(asker.operation) && !isPatient(asker);
    for (const asker of this.#late) if (isInTheWay(asker)) return asker;
    const isNear = (asker: Asker) => areRelated(asker.lane, missed.lane);
    // A timeout that has been narrowed has the entry of the wider one, whose end comes only after the work that follows.
    for (const [op, asker] of this.#matched)
      if (
        asker.operation.until?.aborted &&
        this.#script.isDispensable(op) &&
        (this.#isChanged || isNear(asker))
      )
        return asker;
    for (const asker of this.#unmatched) {
      if (!isInTheWay(asker) || isNear(asker)) continue;
      const isAdded = asker.isOvertaken ? !this.#isAhead(asker) : this.#isChanged && hasWaited;
      if (isAdded) return asker;
    }
    return undefined;
  }

  #apply(remedy: Remedy<Asker>, missed: EntryOf<"begin">): void {
    const revision = this.#revise();
    const { op, name } = missed;
    if (remedy.type === "adopt") {
      const { asker } = remedy;
      this.#settled.add(`${name} ${asker.operation.name}`);
      revision.adopted.push({ op, key: asker.key, basis: asker.basis() });
      this.#pair(asker, missed);
    } else if (remedy.type === "skip") {
      revision.voided.push(op);
      this.#skipped.add(missed);
    } else if (remedy.type === "echo") {
      for (const [lane, echoes] of this.#failed)
        if (areRelated(lane, remedy.asker.lane)) this.#failed.set(lane, echoes + 1);
      this.#let(remedy.asker, { ...remedy.of, isEcho: true });
    } else {
      for (const [each, asker] of this.#matched)
        if (asker === remedy.asker && this.#matched.delete(each)) revision.voided.push(each);
      this.#let(remedy.asker, "bypass");
    }
    if (remedy.type === "adopt" || remedy.type === "skip") this.#script.advance();
    // Work that had no outcome may have been skipped only because it was late.
    this.#isChanged ||= remedy.type !== "skip" || isWrapper(missed);
    this.#yield();
  }

  #revise(): Revision {
    this.#revision ??= { voided: [], adopted: [] };
    return this.#revision;
  }

  #of({ op }: EntryOf<"begin">): PastOperation {
    return this.past.operations.get(op) as PastOperation;
  }
}
