import { type Context, ContextKey } from "../context/context.ts";

interface Entries {
  used: Set<string>;
  spoilt: ReadonlySet<string>;
}

const ENTRIES = new ContextKey<Entries>("cache entries of attempts");

/** In `cache(retry(…))`, keeps an attempt from the entries that failed ones used, which may be why they failed. */
export class AttemptEntries {
  readonly #used: Set<string>;
  #isFirst = true;

  constructor(outer: Context) {
    this.#used = ENTRIES.get(outer)?.used ?? new Set();
  }

  /** The context of the next attempt. */
  next(context: Context): Context {
    const spoilt = new Set([...(ENTRIES.get(context)?.spoilt ?? []), ...(this.#isFirst ? [] : this.#used)]);
    this.#isFirst = false;
    return ENTRIES.set(context, context.settings.cache && { used: this.#used, spoilt });
  }

  /** Notes that an attempt has come to an entry. False if it must not be given that entry. */
  static use(key: string, context: Context): boolean {
    const entries = ENTRIES.get(context);
    entries?.used.add(key);
    return !entries?.spoilt.has(key);
  }
}
