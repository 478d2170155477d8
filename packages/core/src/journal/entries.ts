import { type Concern, Halt, type PendingCall, type StopReason } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Usage } from "../base/usage.ts";
import type { Basis, BodyProgress, Operation } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { isConversationLine } from "../conversation/lines.ts";
import type { GuardNotes } from "../once/guard-notes.ts";
import { parseJson } from "../schema/json-text.ts";
import type { SavedError } from "../storage/saved-error.ts";
import type { HistoryMark } from "./histories.ts";

export const FORMAT = 1;
/**
 * The version of the rules for making keys. A run keeps the edition that it started with. Release 0.1 wrote no edition.
 */
export const EDITION = 2;

/** The changes that a replay's remedies made to a run's operations. */
export interface Revision {
  /** The replay found that the program had changed, and was not merely slow. */
  isChanged?: boolean;
  /**
   * The operations that were dropped, because the program no longer asks for them and no later work depended on them.
   */
  voided: number[];
  /** The operations that were kept under a new key, for example after a change of model. */
  adopted: { op: number; key: string; basis?: Basis }[];
}

/** A mismatch between a program and a run's journal that no remedy can resolve. */
export interface Conflict {
  /** The number of the first operation that no longer matches. */
  op: number;
  /** What changed, in words for an error message. */
  what: string;
  /** The parts that differ. Present only if `runs().accept` may allow them. */
  parts?: string[];
  /** A fingerprint of the run's input, if that is what changed. */
  input?: string;
  /** A step that a person accepted as reworded has turned out to be moved, so the acceptance was a mistake. */
  isMoved?: boolean;
}

/**
 * One line of a journal. `op` is the number of an operation within the run. `ahead` counts the preceding `end` entries
 * whose outcomes the program had not been given yet, because the store was still writing them.
 */
export type EntryBody =
  /**
   * `program`, `input`, `caller` and `tenant` are fingerprints. `salt` goes into idempotency keys, so that they differ
   * from the keys of a removed run that had the same id.
   */
  | {
      type: "start";
      format: number;
      edition?: number;
      program: string;
      input: string;
      salt: string;
      caller?: string;
      tenant?: string;
      /** The highest operation number of a removed run with the same id. This run counts on from there. */
      opsBefore?: number;
      /**
       * Absent before release 0.3.0. The keys of those older runs include no tenant, and their lanes include the jobs
       * around a `retry` that the run is inside of. `Past` also reads their failures without `ahead`.
       */
      hasOwnKeys?: true;
    }
  | { type: "resume" }
  /**
   * `within` is the number of the enclosing tool call or task. `lane` says which job of each enclosing `parallel` or
   * `each` the operation is in: "2/0/" is the first job inside the third.
   */
  | {
      type: "begin";
      op: number;
      key: string;
      kind: Operation<unknown>["kind"];
      name: string;
      within?: number;
      lane?: string;
      /** Present for the operations of a step, except in journals of release 0.1. */
      basis?: Basis;
      /**
       * Marks a timer that started during a replay, as when a deploy puts a `timeout` around work that had already
       * begun.
       */
      isLate?: boolean;
      ahead?: number;
    }
  /** A write is about to start. Its body does not run until the store has this entry. */
  | { type: "intent"; op: number; arguments: unknown; idempotencyKey?: string; isRepeatable: boolean }
  /** A write started, in this operation or in one inside it. */
  | { type: "effect"; op: number; actor: Writer; ahead?: number }
  /** The outcome: a `value`, or an `error` that was thrown. A tool call whose result ends the run has both. */
  | ({
      type: "end";
      op: number;
      value?: unknown;
      error?: SavedError;
      progress?: BodyProgress;
      /** The number of a rewound write whose outcome this operation was given, instead of running. */
      sameAs?: number;
      usage: Partial<Usage>;
    } & Omit<GuardNotes, "writes">)
  /** A replay needed remedies. Later replays read the journal with these changes applied. */
  | ({ type: "revise" } & Revision)
  /** Written by `runs().accept`: the run's work is still valid although these `parts` have changed. */
  | { type: "accept"; parts: string[]; input?: string; by?: string }
  /** Written by `runs().rewind`: the `voided` operations are to be done again, except for the writes that they made. */
  | { type: "rewind"; voided: number[]; input?: string; by?: string }
  /** A call waits for approval. With `isApproved`, it has its approval and waits for the kill switch to be reset. */
  | ({ type: "wait"; op: number; arguments: unknown; isApproved?: true } & Concern)
  | { type: "decision"; op: number; approved: boolean; reason?: string; by?: string }
  | { type: "settlement"; op: number; tookEffect: boolean; result?: string; by?: string }
  /**
   * The run stopped. `causes` are the operations that failed with the error that ended the run, or were cancelled by
   * it. `value` is absent if the result could not be serialised.
   */
  | {
      type: "stop";
      stopReason: StopReason;
      error?: string;
      causes?: number[];
      /** The operations that began after code caught that error. They wrote nothing, and a resume drops them. */
      voided?: number[];
      /** What the run has done to conversations that have no id. */
      histories?: HistoryMark[];
      value?: string;
      /**
       * Stored with `value`: a fingerprint of the stages' fixed inputs, such as context, system prompts and bound
       * arguments.
       */
      briefs?: string;
      /** A fingerprint of the program that finished the run. */
      program?: string;
      conflict?: Conflict;
      usage: Usage;
      degraded?: boolean;
      /** The run's value may have been made from untrusted text. */
      hasReadUntrusted?: boolean;
      /** The run had `mocks`, so a run without mocks must not be given its stored value. */
      hadMocks?: boolean;
      /** The labels of those mocks. Releases before 0.3 did not store them. */
      mocks?: string[];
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
 * Builds the `PendingCall` that a person sees for an operation that waits for them.
 * @param timesAsked A call that is asked about again gets a new id, so that a late answer to the first question cannot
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
