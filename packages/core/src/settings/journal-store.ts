import { Installed } from "../base/installed.ts";
import { is, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";

/** Where journals are kept: for each run, a list of lines that only grows, and a lease. Any failure is a rejection. */
export interface JournalStore {
  /** Takes or renews the run's lease. False if another owner has one that has not lapsed. */
  acquire(id: string, owner: string, ttlMs: number): Promise<boolean>;
  /** Gives the lease up, if it is this owner's. */
  release(id: string, owner: string): Promise<void>;
  /** All of the run's lines, in order. None if there is no such run. */
  read(id: string): Promise<string[]>;
  /**
   * The lines from `start` on, as `Array.slice` would give them, so -1 gives the last. Without it, each request of a
   * stored conversation reads all of that conversation.
   */
  readFrom?(id: string, start: number): Promise<string[]>;
  /**
   * Adds lines, all or none, and durably. False, with nothing added, if the lease has gone to another owner or the
   * run does not have exactly `at` lines.
   */
  append(id: string, owner: string, at: number, lines: readonly string[]): Promise<boolean>;
  /** Whether one run has a lease that has not lapsed. Without it, showing an unfinished run lists them all. */
  isHeld?(id: string): Promise<boolean>;
  /** Each run, with its last line and whether it has a lease that has not lapsed. */
  list(): Promise<{ id: string; last: string; isHeld: boolean }[]>;
  /** Deletes the run. */
  remove(id: string): Promise<void>;
}

export const isJournalStore: Rule = [
  "a file path or a journal store",
  (value) =>
    is.text[1](value) ||
    (isRecord(value) &&
      ["acquire", "release", "read", "append", "list", "remove"].every(
        (method) => typeof value[method] === "function",
      )),
];

export const openJournalFile = new Installed<(path: string) => JournalStore>();
