import { abortError, stopIfAborted } from "../base/abort.ts";
import type { Writer } from "../context/events.ts";
import type { Entry, EntryOf } from "./entries.ts";
import type { Past, PastOperation } from "./past.ts";

/** How long a job that asks for something new has to ask for its next entry too, as code with `Promise.all` may. */
const GRACE_MS = 3000;
/** How long other work waits for an entry when nothing shows a change, over twice the time that the run took to it. */
const PATIENCE_MS = 60_000;

/** A part of the program that has come to an operation. */
export interface Arrival {
  key: string;
  within: number | undefined;
  lane: string;
  /** Told of the effects that an ended operation had, each in its own turn. */
  onEffect(actor: Writer): void;
  /** Nothing is held up by its wait. */
  isPatient(): boolean;
}

interface Asker extends Arrival {
  /** It has been matched with an operation, or is free to start a new one, so an abort no longer withdraws it. */
  keep(): void;
  proceed(past?: PastOperation): void;
}

/**
 * Gives a resumed run what happened before, in the order in which it happened. So parallel work settles each race as
 * it did then, and nothing new starts until the program has shown that it is still the same one.
 */
export class Replay {
  readonly #script: EntryOf<"begin" | "effect" | "end">[];
  /** The operations that others are inside of. */
  readonly #outer = new Set<number | undefined>();
  readonly #abandoned = new Set<number | undefined>();
  readonly #unmatched = new Set<Asker>();
  /** Those that wait for their operation's end, or if it has none, for the end of the replay. */
  readonly #matched = new Map<number, Asker>();
  /** For each awaited call, the lane that was the first to await it. */
  readonly #runsIn = new WeakMap<Promise<unknown>, string>();
  /** The calls under way that another lane awaits too. */
  readonly #shared = new Set<{ first: string; other: string }>();
  #cursor = 0;
  #isYielding = false;
  #patience: NodeJS.Timeout | undefined;

  constructor(
    private readonly past: Past,
    private readonly onStall: (missed: EntryOf<"begin">, waitedMs?: number) => void,
  ) {
    this.#script = asHappened(past.entries).filter((entry): entry is EntryOf<"begin" | "effect" | "end"> => {
      const operation = "op" in entry ? past.operations.get(entry.op) : undefined;
      return (
        entry === operation?.begin ||
        entry === operation?.end ||
        (entry.type === "effect" && !!operation?.end)
      );
    });
    for (const { begin } of past.operations.values()) this.#outer.add(begin.within);
  }

  /** The next operation that the program has yet to come to. */
  get missed(): EntryOf<"begin"> | undefined {
    return this.past.operations.get(this.#script[this.#cursor]?.op ?? 0)?.begin;
  }

  /**
   * Waits for an operation's turn, and gives what the journal has of it. Work that is cancelled before its turn to
   * begin was cancelled then too, so it rejects, and takes nothing that belongs to a later attempt.
   */
  turn(arrival: Arrival, signal: AbortSignal): Promise<PastOperation | undefined> {
    return new Promise((proceed, reject) => {
      stopIfAborted(signal);
      const withdraw = () => {
        this.#unmatched.delete(asker);
        reject(abortError(signal));
      };
      const asker = { ...arrival, proceed, keep: () => signal.removeEventListener("abort", withdraw) };
      signal.addEventListener("abort", withdraw, { once: true });
      this.#unmatched.add(asker);
      this.#advance();
    });
  }

  /** Notes that a lane awaits a call. Another of those that do may have been the first before. */
  share(outcome: Promise<unknown>, lane: string): void {
    if (!this.missed) return;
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
    if (!this.#outer.has(op)) return;
    this.#abandoned.add(op);
    for (const [inner, { begin }] of this.past.operations)
      if (this.#abandoned.has(begin.within)) this.#abandoned.add(inner);
    this.#advance();
  }

  stop(): void {
    clearTimeout(this.#patience);
    this.#cursor = this.#script.length;
  }

  #advance(): void {
    if (this.#isYielding) return;
    clearTimeout(this.#patience);
    for (let entry = this.#script[this.#cursor]; entry; entry = this.#script[this.#cursor]) {
      if (entry.type === "begin" && !this.#abandoned.has(entry.op) && !this.#match(entry))
        return void this.#waitFor(entry);
      this.#cursor++;
      if (entry.type === "effect") this.#matched.get(entry.op)?.onEffect(entry.actor);
      if (entry.type !== "end") continue;
      this.#release(entry.op);
      // All that follows from this outcome happens before the next is given.
      this.#isYielding = true;
      setImmediate(() => {
        this.#isYielding = false;
        this.#advance();
      });
      return;
    }
    for (const op of this.#matched.keys()) this.#release(op);
    for (const asker of this.#unmatched) {
      asker.keep();
      asker.proceed();
    }
    this.#unmatched.clear();
  }

  /** Two jobs can ask for what looks the same and close over different data, so each is given only its own. */
  #isFor(asker: Asker, { key, lane = "" }: EntryOf<"begin">): boolean {
    if (asker.key !== key) return false;
    return (
      asker.lane === lane ||
      [...this.#shared].some(
        ({ first, other }) => asker.lane.startsWith(first) && other + asker.lane.slice(first.length) === lane,
      )
    );
  }

  #match(begin: EntryOf<"begin">): boolean {
    const { op } = begin;
    for (const asker of this.#unmatched) {
      if (!this.#isFor(asker, begin)) continue;
      asker.keep();
      this.#unmatched.delete(asker);
      this.#matched.set(op, asker);
      // What is inside it can be come to only by entering it again.
      if (this.#outer.has(op)) this.#release(op);
      return true;
    }
    return false;
  }

  #release(op: number): void {
    this.#matched.get(op)?.proceed(this.past.operations.get(op));
    this.#matched.delete(op);
  }

  /** Being late shows no change, since the program may be busy with code of its own. But no work waits for ever. */
  #waitFor(missed: EntryOf<"begin">, heldUpMs = 0): void {
    if (this.#unmatched.size + this.#matched.size === 0) return;
    this.#patience = setTimeout(() => {
      const isHeldUp = [...this.#unmatched, ...this.#matched.values()].some((asker) => !asker.isPatient());
      const waitedMs = isHeldUp ? heldUpMs + GRACE_MS : 0;
      if (this.#isDisplaced(missed)) this.onStall(missed);
      else if (waitedMs >= PATIENCE_MS + 2 * missed.elapsed) this.onStall(missed, waitedMs);
      else this.#waitFor(missed, waitedMs);
    }, GRACE_MS);
  }

  /** Whether the job that should come to an entry is waiting for something that the journal does not have. */
  #isDisplaced({ within, lane = "" }: EntryOf<"begin">): boolean {
    const rest = this.#script.slice(this.#cursor);
    return [...this.#unmatched].some(
      (asker) =>
        !asker.isPatient() &&
        asker.within === within &&
        (asker.lane.startsWith(lane) || lane.startsWith(asker.lane)) &&
        !rest.some((entry) => entry.type === "begin" && this.#isFor(asker, entry)),
    );
  }
}

/** Entries in the order in which the program met them, which is not quite that in which they were written. */
function asHappened(entries: readonly Entry[]): Entry[] {
  const ends: number[] = [];
  const placed = entries.map((entry, at) => {
    if (entry.type === "end") ends.push(at);
    const overtaken = "ahead" in entry && entry.ahead ? ends.at(-entry.ahead) : undefined;
    return { entry, place: overtaken === undefined ? at : overtaken - 0.5 };
  });
  return placed.sort((a, b) => a.place - b.place).map(({ entry }) => entry);
}
