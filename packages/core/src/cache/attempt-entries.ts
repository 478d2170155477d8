import { type Context, ContextKey } from "../context/context.ts";
import { JOURNAL } from "../context/durable.ts";

interface Entries {
  /** Those that were read or stored. They are noted only inside a `cache`. */
  used: Set<string> | undefined;
  /** Those that were hits, for each attempt around the work. */
  hits: readonly Set<string>[];
  spoilt: ReadonlySet<string>;
  /** The work makes a spoilt entry anew. That may have come from any entry inside it, which its hit did not show. */
  isAfresh?: boolean;
}

const ENTRIES = new ContextKey<Entries>("cache entries of attempts");

/** Keeps an attempt from the cache entries that may be why earlier ones failed. */
export class AttemptEntries {
  readonly #used: Set<string> | undefined;
  readonly #hits = new Set<string>();
  readonly #distrusted = new Set<string>();
  #isFirst = true;

  constructor(outer: Context) {
    this.#used = outer.settings.cache && (ENTRIES.get(outer)?.used ?? new Set());
  }

  /** The context of the next attempt. In `cache(retry(…))` it is given no entry that a failed one used. */
  next(context: Context): Context {
    const { hits = [], spoilt: around = [], isAfresh } = ENTRIES.get(context) ?? {};
    const spoilt = new Set([...around, ...this.#distrusted, ...(this.#isFirst ? [] : (this.#used ?? []))]);
    this.#isFirst = false;
    this.#hits.clear();
    return ENTRIES.set(context, { used: this.#used, hits: [...hits, this.#hits], spoilt, isAfresh });
  }

  /**
   * Keeps later attempts from the last one's hits. A cache inside a `retry` is there to spare its attempts, so a new
   * answer does get a second try, but one that the program cannot use must not stay for ever.
   */
  distrustHits(): void {
    for (const key of this.#hits) this.#distrusted.add(key);
  }

  /** Notes that an attempt has come to an entry. False if it must not be given that entry. */
  static use(key: string, context: Context): boolean {
    const entries = ENTRIES.get(context);
    entries?.used?.add(key);
    return !entries?.isAfresh && !entries?.spoilt.has(key);
  }

  /** The context of work whose entry it must not be given. */
  static afresh(context: Context): Context {
    const entries = ENTRIES.get(context);
    return entries && !JOURNAL.get(context)?.isLegacy
      ? ENTRIES.set(context, { ...entries, isAfresh: true })
      : context;
  }

  /** The context of a durable run inside an attempt. It must be given the entries that its journal says it was. */
  static none(context: Context): Context {
    return ENTRIES.set(context, undefined);
  }

  static noteHit(key: string, context: Context): void {
    for (const hits of ENTRIES.get(context)?.hits ?? []) hits.add(key);
  }
}
