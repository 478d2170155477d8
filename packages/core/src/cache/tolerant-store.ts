import { resolve } from "node:path";
import { messageOf } from "../base/errors.ts";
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

/** A store whose failures are misses, each kind with one warning. */
export class TolerantStore {
  /** Work under way, by key. Each promise gives the entry that the work made, if it made one. */
  readonly inFlight = new Map<string, Promise<unknown>>();
  readonly #warned = new Set<string>();

  private constructor(private readonly store: Store) {
    store.on?.("error", (error) => this.#failed(error));
  }

  static of(store: Store): TolerantStore {
    if (!tolerant.has(store)) tolerant.set(store, new TolerantStore(store));
    return tolerant.get(store) as TolerantStore;
  }

  async get(key: string, span?: Span): Promise<unknown> {
    try {
      return await this.store.get(key);
    } catch (error) {
      return this.#failed(error, span);
    }
  }

  async set(key: string, entry: unknown, ttlMs: number | undefined, span: Span): Promise<void> {
    try {
      if ((await this.store.set(key, entry, ttlMs)) === false) throw new Error("The store refused an entry.");
      span.emit({ type: "cache", state: "stored" });
    } catch (error) {
      this.#failed(error, span);
    }
  }

  /** Puts a warning in the trace, and shows it once for each topic. */
  warn(topic: string, message: string, span?: Span): void {
    span?.emit({ type: "warning", message });
    if (!this.#warned.has(topic)) process.emitWarning(message, "ProvisoWarning");
    this.#warned.add(topic);
  }

  #failed(error: unknown, span?: Span): void {
    this.warn("failure", `The cache failed, so steps run without it: ${messageOf(error)}`, span);
  }
}
