import { Halt, type PendingCall, type StopReason } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Usage } from "../base/usage.ts";
import type { StoredCall } from "../context/call-codec.ts";
import type { Operation, Progress } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { isConversationLine } from "../conversation/lines.ts";
import { parseJson } from "../schema/repair.ts";
import type { SavedError } from "../storage/saved-error.ts";
import type { HistoryMark } from "./histories.ts";

export const FORMAT = 1;

/**
 * What a line of a journal says. `op` numbers the run's operations. `ahead` counts the `end` entries just before this
 * one that the program had not yet been given, since they were still being written.
 */
export type EntryBody =
  /** `program`, `input` and `caller` are fingerprints. `salt` keeps idempotency keys apart from those of a pruned namesake. */
  | { type: "start"; format: number; program: string; input: string; salt: string; caller?: string }
  | { type: "resume" }
  /** `within` is the tool or task that it is inside of. `lane`, such as "2/0/", is its job in each fan-out around it. */
  | {
      type: "begin";
      op: number;
      key: string;
      kind: Operation<unknown>["kind"];
      name: string;
      within?: number;
      lane?: string;
      ahead?: number;
    }
  /** Written, and waited for, before a body that is not a read starts. */
  | { type: "intent"; op: number; arguments: unknown; idempotencyKey?: string; isRepeatable: boolean }
  /** A body that is not a read started, in this operation or inside it. */
  | { type: "effect"; op: number; actor: Writer; ahead?: number }
  /** It has a `value`, an `error` that was thrown, or both: a tool's outcome that ends the run. */
  | {
      type: "end";
      op: number;
      value?: unknown;
      error?: SavedError;
      progress?: Progress;
      usage: Partial<Usage>;
      calls?: StoredCall[];
    }
  | { type: "wait"; op: number; arguments: unknown }
  | { type: "decision"; op: number; approved: boolean; reason?: string; by?: string }
  | { type: "settlement"; op: number; tookEffect: boolean; result?: string; by?: string }
  /** `causes` failed with the error that ended the run, or were cancelled by it. `value` is absent if it could not be packed. */
  | {
      type: "stop";
      stopReason: StopReason;
      error?: string;
      causes?: number[];
      /** These may have followed from that error, wrote nothing, and are forgotten. */
      voided?: number[];
      /** What the run has done to conversations that have no id. */
      histories?: HistoryMark[];
      value?: string;
      /** With a value, a fingerprint of what the program told its stages ahead of the run. */
      briefs?: string;
      usage: Usage;
      degraded?: boolean;
    };

export type Entry = EntryBody & {
  /** Milliseconds since the epoch. */
  time: number;
  /** Milliseconds for which the run has been going, pauses left out. */
  elapsed: number;
};

export type EntryOf<Type extends Entry["type"]> = Extract<Entry, { type: Type }>;

/** Reads a run's lines. Throws if they are damaged, or of a later format. */
export function parseEntries(id: string, lines: readonly string[]): Entry[] {
  return lines.map((line, at) => {
    const entry = parseJson(line);
    if (isConversationLine(entry))
      throw new Halt(
        "configuration",
        `The id "${id}" is taken by a stored conversation. Give the run another.`,
      );
    if (!isRecord(entry) || typeof entry.type !== "string" || (at === 0) !== (entry.type === "start"))
      throw new Halt("journal_error", `The journal of run "${id}" is damaged at entry ${at + 1}.`);
    if (at === 0 && entry.format !== FORMAT)
      throw new Halt(
        "journal_error",
        `The journal of run "${id}" has format ${entry.format}. Upgrade Proviso to read it.`,
      );
    return entry as Entry;
  });
}

/** How a person is shown an operation that waits for them. */
export function pendingCall(op: number, name: string, args: unknown): PendingCall {
  return { id: `call-${op}`, name, arguments: args };
}

export function listed(calls: readonly PendingCall[]): string {
  return calls.map(({ id, name }) => `${name} (${id})`).join(", ");
}
