import type { Concern, ProvisoError } from "../base/errors.ts";
import type { Scrub } from "../redaction/redact.ts";
import { type Context, ContextKey } from "./context.ts";
import type { Writer } from "./events.ts";

/** How far the body of a tool or task got. */
export type BodyProgress = "none" | "started" | "ended";

/** An operation's place in the journal, while it is being done. */
export interface OperationLog {
  /** A person has approved or denied it. */
  readonly isDecided: boolean;
  /** What they decided. An approval holds only for the arguments that they were shown. */
  decisionOn(args: unknown): { approved: boolean; reason?: string } | undefined;
  /** An earlier try started its body, and nobody knows what came of it. */
  readonly wasCutOff: boolean;
  /** The key that an earlier, interrupted try had. */
  readonly idempotencyKey?: string;
  /** Records that its body is about to start. */
  intend(idempotencyKey?: string): Promise<void>;
  /** Records that it needs approval, and stops it there. It is absent if the store cannot keep a call that waits. */
  awaitApproval?(args: unknown, concern: Concern): Promise<never>;
  /** Stops it and keeps its approval for later. It is given only if this call, or one inside it, has been approved. */
  keepWaiting?: (() => Promise<never>) | undefined;
}

/** A digest of each thing that a step's operation depends on, by name, but for the step's model and its list of tools. */
export type Basis = Record<string, string | undefined>;

/** Starts the name of a tool's bound arguments in a {@link Basis}. */
export const BOUND_TO = "bound:";

/** What lets a journal tell a harmless change of a step from a conflict, and say what the conflict is. */
export interface StepOrigin {
  /** What the model is answering: the step's prompt, a correction of its answer, or anything else. */
  place: "first" | "correction" | "later";
  title(): string;
  basis(): Basis;
  /** The identities that it would have had with fewer tools, for journals of release 0.1, which store no `Basis`. */
  formerIdentities(): Iterable<unknown>;
}

/** Work that a durable run does once, and afterwards takes from its journal. */
export interface Operation<T> {
  kind: "model" | "tool" | "task" | "cache" | "timer";
  name: string;
  /**
   * What it depends on. A later run that asks for the same is given the same outcome. That run may be of a later
   * release, so this holds only what the program and earlier outcomes decide, and no words of Proviso's.
   * @param callId Stands in for the model's id of a tool call.
   */
  identity(callId?: string): unknown;
  step?: StepOrigin;
  /** Shown to a person who has to settle it. */
  arguments?: unknown;
  /** Absent for what is harmless to repeat. */
  writer?: Writer;
  /** It may be started again after a crash, though it is not a read. */
  isRepeatable?: boolean;
  /** It is an agent, whose body runs again if the run is resumed in the middle of it. */
  isReentered?: boolean;
  /** No work waits for it until this aborts. */
  until?: AbortSignal;
  perform(context: Context, log?: OperationLog): Promise<T>;
  /** How far `perform` got. */
  progress?(): BodyProgress;
  /** The error that a value ends the run with, if it does. */
  stopIn?(value: T): ProvisoError | undefined;
  /** To JSON. */
  save(value: T): unknown;
  /** From JSON, with the error that was saved beside it. */
  load(saved: unknown, stop: ProvisoError | undefined): T | Promise<T>;
  /** A loaded value with `redact` applied, if a model or a trace is going to be given it as it is. */
  scrubbed?(value: T, scrub: Scrub): T;
  /** The id of the conversation, if it is a turn of a stored one. */
  conversation?: string;
  /** Its value, once a person has said that it took effect and gave `result`. */
  settled?(result: unknown, context: Context, idempotencyKey: string | undefined): T | Promise<T>;
}

/** What a durable run's work needs of its journal. */
export interface JournalHandle {
  /** The run's. */
  id?: string;
  /** Does an operation, or gives what it gave before. */
  perform<T>(operation: Operation<T>, context: Context): Promise<T>;
  /** Whether it is still giving what happened before, so that there is nothing to wait for. */
  isReplaying(): boolean;
  /** Whether the replay has yet to come to an entry for this operation. */
  isAhead(operation: Operation<unknown>, context: Context): boolean;
  /** Release 0.1 started the run, so its keys must be made the way that release made them. */
  isLegacy?: boolean;
  /** Told that code awaits a call, which the first to do so runs for all. */
  onAwait(outcome: Promise<unknown>, context: Context): void;
}

/** Set inside a tool or a task whose outcome a resumed run takes from the journal, without running its code again. */
export const IS_JOURNALED = new ContextKey<boolean>("inside a journaled operation");

export const JOURNAL = new ContextKey<JournalHandle>("journal");

/** The timers of the timeouts that work is inside of. */
export const TIMERS = new ContextKey<readonly object[]>("timers");

/** The stop reason of a timer whose work failed first. Only journals have it. */
export const CALLED_OFF = "called_off";

/** Performs an operation, through the journal if the run has one. */
export function durably<T>(operation: Operation<T>, context: Context): Promise<T> {
  return JOURNAL.get(context)?.perform(operation, context) ?? operation.perform(context);
}
