import type { ProvisoError } from "../base/errors.ts";
import { type Context, ContextKey } from "./context.ts";
import type { Writer } from "./events.ts";

/** How far the body of a tool or task got. */
export type Progress = "none" | "started" | "ended";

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
  /** Records that it needs approval, and waits until the run has been suspended. */
  awaitApproval(args: unknown): Promise<never>;
}

/** Work that a durable run does once, and afterwards takes from its journal. */
export interface Operation<T> {
  kind: "model" | "tool" | "task" | "cache" | "timer";
  name: string;
  /**
   * What it depends on. A later run that asks for the same is given the same outcome. That run may be of a later
   * release, so this holds only what the program and earlier outcomes decide, and no words of Proviso's.
   */
  identity(): unknown;
  /** Shown to a person who has to settle it. */
  arguments?: unknown;
  /** Absent for what is harmless to repeat. */
  writer?: Writer;
  /** It may be started again after a crash, though it is not a read. */
  isRepeatable?: boolean;
  /** It is an agent, whose body runs again if the run is resumed in the middle of it. */
  isReentered?: boolean;
  /** No work is waiting for it at this moment. */
  isPatient?(): boolean;
  perform(context: Context, log?: OperationLog): Promise<T>;
  /** How far `perform` got. */
  progress?(): Progress;
  /** The error that a value ends the run with, if it does. */
  stopIn?(value: T): ProvisoError | undefined;
  /** To JSON. */
  save(value: T): unknown;
  /** From JSON, with the error that was saved beside it. */
  load(saved: unknown, stop: ProvisoError | undefined): T | Promise<T>;
  /** The value for a person's word that it did take effect, and gave `result`. */
  settled?(result: unknown, context: Context): T;
}

/** What a durable run's work needs of its journal. */
export interface JournalHandle {
  /** The run's. */
  id?: string;
  /** Does an operation, or gives what it gave before. */
  perform<T>(operation: Operation<T>, context: Context): Promise<T>;
  /** Whether it is still giving what happened before, so that there is nothing to wait for. */
  isReplaying(): boolean;
  /** Told that code awaits a call, which the first to do so runs for all. */
  onAwait(outcome: Promise<unknown>, context: Context): void;
}

/** Set inside a tool or a task whose outcome a resumed run takes from the journal, without running its code again. */
export const IS_JOURNALED = new ContextKey<boolean>("inside a journaled operation");

export const JOURNAL = new ContextKey<JournalHandle>("journal");

/** Performs an operation, through the journal if the run has one. */
export function durably<T>(operation: Operation<T>, context: Context): Promise<T> {
  return JOURNAL.get(context)?.perform(operation, context) ?? operation.perform(context);
}
