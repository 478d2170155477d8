import { resolve } from "node:path";
import { abortable, after, childSignal, stopIfAborted } from "../base/abort.ts";
import { messageOf } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import { openCacheFile, type Store } from "../settings/cache-store.ts";
import type { Span } from "../trace/span.ts";

const files = new Map<string, Store>();
const tolerant = new WeakMap<Store, TolerantStore>();

/** The store that a path or a Keyv stands for. From now on its failures are warnings. */
export function openCache(given: string | Store): Store {
  let store = given;
  if (typeof store === "string") {
    const path = resolve(store);
    store = files.get(path) ?? openCacheFile.get()(path);
    files.set(path, store);
  }
  TolerantStore.of(store);
  return store;
}

/** How long a step waits for the store, as a number of ticks. */
const TICKS = 8;
const TICK_MS = 250;
/** A store that fails only after this long holds steps up as one that never answers does. */
const SLOW_FAILURE_MS = 500;
/** How often a store that has been given up on is tried again. No step waits for that. */
const PROBE_MS = 5000;

type Asker = Pick<Context, "span" | "signal">;

/** A store whose failures are misses, each kind with one warning. One that does not answer is left alone until it does. */
export class TolerantStore {
  /** Work under way, by key. Each promise gives the entry that the work made, if it made one. */
  readonly inFlight = new Map<string, Promise<unknown>>();
  readonly #warned = new Set<string>();
  #answers = 0;
  /** When it was given up on, or last tried since. It is absent while the store is in use. */
  #downAt: number | undefined;

  private constructor(private readonly store: Store) {
    store.on?.("error", (error) => this.#failed(error));
  }

  static of(store: Store): TolerantStore {
    if (!tolerant.has(store)) tolerant.set(store, new TolerantStore(store));
    return tolerant.get(store) as TolerantStore;
  }

  /** @param asker It is absent for a plan. */
  async get(key: string, asker?: Asker): Promise<unknown> {
    return this.#use(key, () => this.store.get(key), asker);
  }

  async set(key: string, entry: unknown, ttlMs: number | undefined, asker: Asker): Promise<void> {
    const write = async () => {
      if ((await this.store.set(key, entry, ttlMs)) === false) throw new Error("The store refused an entry.");
      return true;
    };
    if (await this.#use(key, write, asker)) asker.span.emit({ type: "cache", state: "stored" });
  }

  /** Puts a warning in the trace, and shows it once for each topic. */
  warn(topic: string, message: string, span?: Span): void {
    span?.emit({ type: "warning", message });
    if (!this.#warned.has(topic)) process.emitWarning(message, "ProvisoWarning");
    this.#warned.add(topic);
  }

  /** Gives the store's answer, or nothing if it fails, is late, or is down. Rejects only if the asker is aborted. */
  async #use(key: string, ask: () => Promise<unknown>, asker: Asker | undefined): Promise<unknown> {
    const { span, signal = childSignal().signal } = asker ?? {};
    if (this.#downAt !== undefined) return this.#probe(key, this.#downAt);
    const [askedAt, answers] = [performance.now(), this.#answers];
    try {
      const answer = await inTime(ask, signal);
      this.#answers++;
      return answer;
    } catch (error) {
      stopIfAborted(signal);
      // A store that has answered others meanwhile is only busy.
      if (this.#answers === answers && performance.now() - askedAt >= SLOW_FAILURE_MS)
        this.#downAt = performance.now();
      return this.#failed(error, span);
    }
  }

  #probe(key: string, downAt: number): void {
    const askedAt = performance.now();
    if (askedAt - downAt < PROBE_MS) return;
    this.#downAt = askedAt;
    const noteAnswer = () => {
      if (performance.now() - askedAt < TICKS * TICK_MS) this.#downAt = undefined;
    };
    (async () => this.store.get(key))().then(noteAnswer, () => {});
  }

  #failed(error: unknown, span?: Span): void {
    this.warn("failure", `The cache failed, so steps run without it: ${messageOf(error)}`, span);
  }
}

/** Rejects after two seconds. Those are counted in ticks, so that a process that was busy for long does not blame the store. */
function inTime(ask: () => Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  let cancel = () => {};
  const late = new Promise((_resolve, reject) => {
    const wait = (ticks: number) => {
      if (ticks === 0) reject(new Error("The store did not answer within two seconds."));
      else cancel = after(TICK_MS, () => wait(ticks - 1));
    };
    wait(TICKS);
  });
  return abortable(signal, () => Promise.race([ask(), late])).finally(() => cancel());
}
