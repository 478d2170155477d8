import { CALLED_OFF } from "../context/durable.ts";
import type { Entry, EntryOf } from "./entries.ts";
import type { Past, PastOperation } from "./past.ts";

type Line = EntryOf<"begin" | "effect" | "end">;

/** What a resumed run has to come to, in the order in which it happened, and how far it has got. */
export class Script {
  readonly #lines: Line[];
  /** Where each key's operations begin. */
  readonly #places = new Map<string, number[]>();
  /** The operations that others are inside of. */
  readonly #outer = new Set<number | undefined>();
  readonly #wrote = new Set<number>();
  readonly #abandoned = new Set<number | undefined>();
  readonly #lastNeeded: number;
  #cursor = 0;

  /** @param prompts A digest of each prompt in the plan. */
  constructor(
    private readonly past: Past,
    private readonly prompts: ReadonlySet<string | undefined>,
  ) {
    this.#lines = asHappened(past.entries).filter((entry): entry is Line => {
      const operation = "op" in entry ? past.operations.get(entry.op) : undefined;
      return (
        entry === operation?.begin ||
        entry === operation?.end ||
        (entry.type === "effect" && !!operation?.end)
      );
    });
    for (const [at, line] of this.#lines.entries()) {
      if (line.type === "effect") this.#wrote.add(line.op);
      if (line.type !== "begin") continue;
      this.#outer.add(line.within);
      if (!this.#places.get(line.key)?.push(at)) this.#places.set(line.key, [at]);
    }
    this.#lastNeeded = this.#lines.findLastIndex(({ op }) => !this.isDispensable(op));
  }

  get next(): Line | undefined {
    return this.#lines[this.#cursor];
  }

  /** All that is left can be done without. */
  get isSpent(): boolean {
    return this.#cursor > this.#lastNeeded;
  }

  advance(): void {
    this.#cursor++;
  }

  end(): void {
    this.#cursor = this.#lines.length;
  }

  /** The next operation that the program must come to, if there is one. */
  firstNeeded(): EntryOf<"begin"> | undefined {
    const line = this.#lines
      .slice(this.#cursor)
      .find(({ op }) => !this.isDispensable(op) && !this.isAbandoned(op));
    return line && this.past.operations.get(line.op)?.begin;
  }

  /** The operations with this key that have yet to be come to. */
  ahead(key: string): EntryOf<"begin">[] {
    return (this.#places.get(key) ?? []).flatMap((at) =>
      at < this.#cursor ? [] : (this.#lines[at] as EntryOf<"begin">),
    );
  }

  isOuter(op: number): boolean {
    return this.#outer.has(op);
  }

  /** Nothing was written in it, and nobody was asked about it. */
  isHarmless(op: number): boolean {
    const { intent, wait } = this.past.operations.get(op) ?? {};
    return !intent && !wait && !this.#wrote.has(op) && !this.isOuter(op);
  }

  /** Nothing that the run has done rests on it: it has no outcome, or is a timer that never ran out, or a cache's miss. */
  isDispensable(op: number): boolean {
    const { begin, end } = this.past.operations.get(op) as PastOperation;
    if (!end) return this.isHarmless(op);
    if (begin.kind === "timer") return !end.error || end.error.stopReason === CALLED_OFF;
    return begin.kind === "cache" && !end.error && !end.value;
  }

  /** Whether a person may say that an operation still holds, though this part of it has changed. */
  mayAccept(op: number, part: string): boolean {
    const { begin, end } = this.past.operations.get(op) as PastOperation;
    // Its step was moved, not reworded. It would run again in its new place, writes and all.
    if (part === "prompt" && this.prompts.has(begin.basis?.prompt)) return false;
    // An approval, or a write that has begun, holds only for the very call that it was of.
    return !!end || this.isHarmless(op);
  }

  isAbandoned(op: number): boolean {
    return this.#abandoned.has(op);
  }

  abandonInside(op: number): void {
    this.#abandoned.add(op);
    for (const [inner, { begin }] of this.past.operations)
      if (this.#abandoned.has(begin.within)) this.#abandoned.add(inner);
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
