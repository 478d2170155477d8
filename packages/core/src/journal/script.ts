import { CALLED_OFF } from "../context/durable.ts";
import type { Entry, EntryOf } from "./entries.ts";
import type { Past, PastOperation } from "./past.ts";

type ScriptEntry = EntryOf<"begin" | "effect" | "end">;

/** The entries that a resumed run has to replay, in the order in which they happened, and a cursor into them. */
export class Script {
  readonly #lines: ScriptEntry[];
  /** For each key, the positions of its `begin` entries. */
  readonly #places = new Map<string, number[]>();
  /** The operations that have other operations inside them, such as a tool that runs a step. */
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
    this.#lines = asHappened(past.entries).filter((entry): entry is ScriptEntry => {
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

  get next(): ScriptEntry | undefined {
    return this.#lines[this.#cursor];
  }

  /** Whether every remaining entry belongs to an operation that `isDispensable`. */
  get isRestDispensable(): boolean {
    return this.#cursor > this.#lastNeeded;
  }

  advance(): void {
    this.#cursor++;
  }

  end(): void {
    this.#cursor = this.#lines.length;
  }

  /** The next operation that the program must still ask for, if there is one. */
  firstNeeded(): EntryOf<"begin"> | undefined {
    const line = this.#lines
      .slice(this.#cursor)
      .find(({ op }) => !this.isDispensable(op) && !this.isAbandoned(op));
    return line && this.past.operations.get(line.op)?.begin;
  }

  /** The `begin` entries with this key that the cursor has not passed. */
  ahead(key: string): EntryOf<"begin">[] {
    return (this.#places.get(key) ?? []).flatMap((at) =>
      at < this.#cursor ? [] : (this.#lines[at] as EntryOf<"begin">),
    );
  }

  isOuter(op: number): boolean {
    return this.#outer.has(op);
  }

  /** Whether an operation started no write, asked for no approval, and has no operations inside it. */
  isHarmless(op: number): boolean {
    const { intent, wait } = this.past.operations.get(op) ?? {};
    return !intent && !wait && !this.#wrote.has(op) && !this.isOuter(op);
  }

  /**
   * Whether an operation can be dropped because no later work depends on it. That holds for a harmless operation with
   * no outcome, a timer that never expired, and a cache miss.
   */
  isDispensable(op: number): boolean {
    const { begin, end } = this.past.operations.get(op) as PastOperation;
    if (!end) return this.isHarmless(op);
    if (begin.kind === "timer") return !end.error || end.error.stopReason === CALLED_OFF;
    return begin.kind === "cache" && !end.error && !end.value;
  }

  /** Whether `runs().accept` may keep an operation although `part` of it, such as its prompt, has changed. */
  mayAccept(op: number, part: string): boolean {
    const { begin, end } = this.past.operations.get(op) as PastOperation;
    // The old prompt is still in the plan, so the step was moved and not reworded. It would run again in its new place,
    // and repeat its writes.
    if (part === "prompt" && this.prompts.has(begin.basis?.prompt)) return false;
    // An unfinished call that has asked for approval or begun its write must not be taken for a different call.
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

/**
 * Sorts entries into the order in which the program saw them. An `end` is added to the journal before the program is
 * given the outcome, so an entry with `ahead: 2` really happened before the two `end` entries that precede it.
 */
function asHappened(entries: readonly Entry[]): Entry[] {
  const ends: number[] = [];
  const placed = entries.map((entry, at) => {
    if (entry.type === "end") ends.push(at);
    const overtaken = "ahead" in entry && entry.ahead ? ends.at(-entry.ahead) : undefined;
    return { entry, place: overtaken === undefined ? at : overtaken - 0.5 };
  });
  return placed.sort((a, b) => a.place - b.place).map(({ entry }) => entry);
}
