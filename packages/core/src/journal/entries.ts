import { type Concern, Halt, type PendingCall, type StopReason } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Usage } from "../base/usage.ts";
import type { Basis, Operation, Progress } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { isConversationLine } from "../conversation/lines.ts";
import type { GuardNotes } from "../once/guard-notes.ts";
import { parseJson } from "../schema/json-text.ts";
import type { SavedError } from "../storage/saved-error.ts";
import type { HistoryMark } from "./histories.ts";

export const FORMAT = 1;
/** Rises when new runs make their keys in another way. A run keeps the edition that started it, and the first had none. */
export const EDITION = 2;

/** What a replay has had to change of a journal. */
export interface Revision {
  /** The program was seen to have changed, and was not merely slow. */
  isChanged?: boolean;
  /** Nothing rested on these, and the program no longer comes to them. */
  voided: number[];
  adopted: { op: number; key: string; basis?: Basis }[];
}

/** A program does not do what a run's journal says, and no remedy makes up for it. */
export interface Conflict {
  /** The first operation that no longer holds. */
  op: number;
  /** What changed, for a person. */
  what: string;
  /** The differences, if the work is still the same in kind, so that a person may accept them. */
  parts?: string[];
  /** A fingerprint of the run's input, if that is what changed. */
  input?: string;
  /** Work that a person accepted as changed has turned out to be moved, so that acceptance was a mistake. */
  isMoved?: boolean;
}

/**
 * What a line of a journal says. `op` numbers the run's operations. `ahead` counts the `end` entries just before this
 * one that the program had not yet been given, since they were still being written.
 */
export type EntryBody =
  /** `program`, `input`, `caller` and `tenant` are fingerprints. `salt` keeps idempotency keys apart from those of a pruned namesake. */
  | {
      type: "start";
      format: number;
      edition?: number;
      program: string;
      input: string;
      salt: string;
      caller?: string;
      tenant?: string;
      /** Its operations are numbered from after this, since a run with its id has been removed. */
      opsBefore?: number;
      /** Releases before 0.3.0 wrote none. Their keys have no tenants, and their lanes have the jobs of a `retry` around the run. */
      hasOwnKeys?: true;
    }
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
      /** The first release wrote none. */
      basis?: Basis;
      /** It is the timer of a timeout that was put around work which had begun. */
      isLate?: boolean;
      ahead?: number;
    }
  /** Written, and waited for, before a body that is not a read starts. */
  | { type: "intent"; op: number; arguments: unknown; idempotencyKey?: string; isRepeatable: boolean }
  /** A body that is not a read started, in this operation or inside it. */
  | { type: "effect"; op: number; actor: Writer; ahead?: number }
  /** It has a `value`, an `error` that was thrown, or both: a tool's outcome that ends the run. */
  | ({
      type: "end";
      op: number;
      value?: unknown;
      error?: SavedError;
      progress?: Progress;
      /** It did not run, but was given the outcome of this write, which the run had rewound past. */
      sameAs?: number;
      usage: Partial<Usage>;
    } & Omit<GuardNotes, "writes">)
  /** A changed program has replayed the run, which is from here on as if that program had written it. */
  | ({ type: "revise" } & Revision)
  /** A person has said that a conflict's differences leave the run's work valid. */
  | { type: "accept"; parts: string[]; input?: string; by?: string }
  /** A person has had these operations forgotten, but for their writes. */
  | { type: "rewind"; voided: number[]; input?: string; by?: string }
  /** A call waits for approval. One that `isApproved` has that already, and waits for the kill switch to be reset. */
  | ({ type: "wait"; op: number; arguments: unknown; isApproved?: true } & Concern)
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
      /** With a value, a fingerprint of the program that gave it. */
      program?: string;
      conflict?: Conflict;
      usage: Usage;
      degraded?: boolean;
      /** Its value may have been made from untrusted text. */
      hasReadUntrusted?: boolean;
      /** It was given `mocks`, so its value is no use to a run that has none. */
      hadMocks?: boolean;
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
    if (at === 0 && Number(entry.edition) > EDITION)
      throw new Halt(
        "journal_error",
        `Run "${id}" was started by a later release. Upgrade Proviso to read it.`,
      );
    return entry as Entry;
  });
}

/**
 * How a person is shown an operation that waits for them.
 * @param timesAsked One that is put to them again has another id, so that a late answer to the first question cannot
 * decide the second.
 */
export function pendingCall(op: number, name: string, args: unknown, timesAsked = 1): PendingCall {
  return { id: timesAsked > 1 ? `call-${op}-${timesAsked}` : `call-${op}`, name, arguments: args };
}

/** The operation that a {@link pendingCall} stands for. */
export function opOf({ id }: PendingCall): number {
  return Number(id.split("-")[1]);
}

export function listed(calls: readonly PendingCall[]): string {
  return calls.map(({ id, name }) => `${name} (${id})`).join(", ");
}
