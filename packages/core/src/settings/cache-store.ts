import { Installed } from "../base/installed.ts";
import { is, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";

/** Where cache entries are kept. Any Keyv is one. Values are plain JSON. */
export interface Store {
  /** Gives undefined for an entry that is absent or has expired. */
  get(key: string): Promise<unknown>;
  /** Fails by rejecting or, as Keyv does, by giving false. */
  set(key: string, value: unknown, ttlMs?: number): Promise<unknown>;
  /** Keyv reports a failure by this event. */
  on?(event: "error", listener: (error: unknown) => void): unknown;
}

export const isStore: Rule = [
  "a file path or a Keyv",
  (value) =>
    is.text[1](value) ||
    (isRecord(value) && typeof value.get === "function" && typeof value.set === "function"),
];

export const openCacheFile = new Installed<(path: string) => Store>();

/** How the steps inside a `cache` are kept. */
export interface CachePolicy {
  store: Store;
  ttlMs?: number;
  /** The scope of each `cache` around the step, outermost first. */
  scopes: unknown[];
  /** Callers may be given each other's entries. */
  isShared?: boolean;
  /** A fingerprint of the caller, where that is a part of the key. */
  caller?: string;
  /** What the run binds is a part of the key. */
  hasRunBound?: boolean;
  /** The work has tools, so what it finds may be changed by a write. */
  hasTools?: boolean;
  /** Numbers the askings of steps while a plan looks at the cache, as a context does in a run. */
  planned?: { askings?: Askings };
}

/** One asking of a step. `release` gives its number back, for the next asking, if it came to no value. */
export interface Asking {
  number: number;
  release(): void;
}

/** Numbers the askings of each step in one execution of a `cache`. */
export interface Askings {
  take(key: string): Asking;
}
