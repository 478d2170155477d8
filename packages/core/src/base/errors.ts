import { attached } from "./attached.ts";
import { inertMessage } from "./inert.ts";
import { noUsage, type Usage } from "./usage.ts";

/** Why a run ended. */
export type StopReason =
  | "done"
  | "max_turns"
  | "max_iterations"
  | "no_route"
  | "stuck"
  | "budget_exceeded"
  | "timeout"
  | "aborted"
  | "invalid_output"
  | "invalid_tool_output"
  | "tool_error"
  | "truncated"
  | "refused"
  | "model_error"
  | "needs_approval"
  | "handoff"
  | "in_doubt"
  | "busy"
  | "not_found"
  | "already_decided"
  | "journal_error"
  | "configuration"
  | "error"
  // Leaves room for further reasons without breaking an exhaustive switch.
  | (string & Record<never, never>);

/** A place in a tool's result. */
export interface Sighting {
  tool: string;
  callId: string;
  /** The path of keys to it, with no place in a list, as in `"results.snippet"`. */
  field?: string;
}

/** A value of an argument that `grounded` found no trusted source for. */
export interface Ungrounded {
  argument: string;
  value: string;
  /** The first few places in untrusted text that have it. */
  seenIn: Sighting[];
}

/** Why a contract has sent a call for approval. */
export interface Concern {
  /** In words, for the person who decides. */
  reason?: string;
  /** The values that `grounded` found no trusted source for. */
  ungrounded?: Ungrounded[];
}

/** A call that waits for a person: to be approved, or to have its outcome settled. */
export interface PendingCall extends Concern {
  /** Where the call is stored, it is approved, denied or settled by this. */
  id: string;
  /** The name of the tool or the task. */
  name: string;
  arguments: unknown;
  /** In a stored conversation, the model's id for the call in the history that waits, or that this one is inside of. */
  callId?: string;
  /** In a stored conversation, it was cut off, and needs settling and not approval. */
  inDoubt?: true;
}

/** Why a run was handed to a person, and what it has for them. */
export interface Handoff {
  reason: string;
  data: unknown;
}

interface ErrorDetails {
  cause?: unknown;
  partial?: unknown;
  retryable?: boolean;
  pending?: readonly PendingCall[];
  handoff?: Handoff;
}

const FINAL: readonly StopReason[] = ["configuration", "aborted", "budget_exceeded"];

/** A run ended without a value. */
export class ProvisoError extends Error {
  override name = "ProvisoError";
  readonly stopReason: StopReason;
  /** What the run had used by its end. */
  usage: Usage = noUsage();
  /**
   * What there was so far: a loop's items, the text of a truncated reply, or the text that an aborted run had shown.
   * Where there is none of those, a failed `each` or `parallel` gives the values that it had finished, in their places.
   */
  readonly partial: unknown;
  /** Whether another attempt could end differently. `retry` goes by this unless it is given `on`. */
  readonly retryable: boolean;
  /** With `needs_approval` and `in_doubt`, the calls concerned. */
  declare readonly pending?: readonly PendingCall[];
  /** With `handoff`, what was handed off. */
  declare readonly handoff?: Handoff;

  constructor(stopReason: StopReason, message: string, options: ErrorDetails = {}) {
    // A message may quote a tool or a model, and is likely to be printed.
    super(inertMessage(String(message ?? "")), "cause" in options ? { cause: options.cause } : undefined);
    this.stopReason = stopReason;
    this.partial = options.partial;
    this.retryable = options.retryable ?? !FINAL.includes(stopReason);
    if (options.pending) this.pending = options.pending;
    if (options.handoff) this.handoff = options.handoff;
  }
}

/** Ends the whole run, from any depth: no tool, check, retry or fallback absorbs it. */
export class Halt extends ProvisoError {
  constructor(stopReason: StopReason, message: string, options: ErrorDetails = {}) {
    super(stopReason, message, { ...options, retryable: false });
  }
}

/** A provider's failure, as a `Model` reports it. */
export class ModelError extends Error {
  override name = "ModelError";
  /** The HTTP status, if there was a response. */
  readonly status: number | undefined;
  /** Whether the same request may succeed later. Only these are retried. */
  readonly transient: boolean;
  /** How long the provider asked to be left alone. */
  readonly retryAfterMs: number | undefined;
  /** The prompt is more than the model can take. It defaults to whether the message says "prompt is too long". */
  readonly promptTooLong: boolean;

  constructor(
    message: string,
    options: {
      status?: number;
      transient?: boolean;
      retryAfterMs?: number;
      promptTooLong?: boolean;
      cause?: unknown;
    } = {},
  ) {
    super(message, "cause" in options ? { cause: options.cause } : undefined);
    this.status = options.status;
    this.transient = options.transient ?? false;
    this.retryAfterMs = options.retryAfterMs;
    this.promptTooLong = options.promptTooLong ?? TOO_LONG.test(message);
  }
}

/** Every adapter's message has these words. They outlast a journal or a recording, which keep no more of an error. */
const TOO_LONG = /prompt is too long/i;

/** Whether a request failed, or its reply was cut off, because the context window is full. */
export function isPromptTooLong(thrown: unknown): boolean {
  const error = thrown instanceof ProvisoError ? rootOf(thrown) : undefined;
  const cause = error ? error.cause : thrown;
  if (cause instanceof ModelError) return cause.promptTooLong;
  return error?.stopReason === "model_error" && TOO_LONG.test(error.message);
}

/** A programmer's mistake. The message says where it is and how to fix it. */
export function misconfigured(message: string, cause?: unknown): ProvisoError {
  return new ProvisoError("configuration", message, cause === undefined ? {} : { cause });
}

/** Under Jest, the errors of Node's own modules come from another realm, and so fail `instanceof`. */
function isError(value: unknown): value is Error {
  return value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";
}

/** The message of anything thrown. Never empty. */
export function messageOf(thrown: unknown): string {
  if (typeof thrown === "string") return thrown.trim() || "An empty error was thrown.";
  try {
    if (!isError(thrown)) return JSON.stringify(thrown) ?? String(thrown);
    // An error that was given the fields of a response may have anything for a message.
    const message: unknown = thrown.message ?? "";
    const text = typeof message === "string" ? message.trim() : JSON.stringify(message);
    // A host with several addresses, as localhost is, fails with an AggregateError that has no message of its own.
    const first = thrown instanceof AggregateError && thrown.errors[0];
    return text || (first ? messageOf(first) : thrown.name);
  } catch {
    return "A value that cannot be shown was thrown.";
  }
}

/** Anything thrown, as the error that a run ends with. */
export function asProvisoError(thrown: unknown): ProvisoError {
  return thrown instanceof ProvisoError
    ? thrown
    : new ProvisoError("error", messageOf(thrown), { cause: thrown });
}

/** For each error that {@link withFinished} made, the one that it is a copy of. */
const originals = attached<ProvisoError, ProvisoError>();

/**
 * The error with a batch's finished values as its `partial`. It is a copy, since one error may end several batches and
 * runs, as a signal's reason does. A `partial` of the failure's own stays, and that of an inner batch gives way.
 */
export function withFinished(error: ProvisoError, values: unknown): ProvisoError {
  const original = originals.get(error) ?? error;
  if (original.partial !== undefined) return error;
  const copy: ProvisoError = Object.setPrototypeOf(new Error(), Object.getPrototypeOf(error));
  Object.defineProperties(copy, {
    ...Object.getOwnPropertyDescriptors(error),
    stack: { value: error.stack, writable: true, configurable: true },
    partial: { value: values, writable: true, configurable: true, enumerable: true },
  });
  originals.set(copy, original);
  return copy;
}

/** Whether an error's `partial` is the finished values of a batch. */
export function hasFinished(error: unknown): boolean {
  return error instanceof ProvisoError && !!originals.get(error);
}

/** The failure that an error comes down to, through cancellations, rewordings and the program's own errors. */
export function rootOf(error: ProvisoError): ProvisoError {
  const chain = new Set<Error>();
  for (let link: unknown = error; link instanceof Error && !chain.has(link); link = link.cause)
    chain.add(link);
  const root = [...chain].findLast((link) => link instanceof ProvisoError) ?? error;
  return originals.get(root) ?? root;
}

const handled = new WeakSet<ProvisoError>();

/** Notes that code has caught an error and done more work, such as undoing, so it is a part of what happened. */
export function markHandled(error: ProvisoError): void {
  handled.add(rootOf(error));
}

export function wasHandled(error: ProvisoError): boolean {
  return handled.has(rootOf(error));
}

/** What a run ends with when a callback that oversees it throws. No retry or tool may absorb it. */
export function callbackFailure(name: string, error: unknown): Halt {
  return error instanceof Halt
    ? error
    : new Halt("error", `${name} threw: ${messageOf(error)}`, { cause: error });
}

/** Has `JSON.stringify` write an error's message, for an error that is a part of a value. */
export function asData(error: ProvisoError): ProvisoError {
  return Object.defineProperty(error, "message", { enumerable: true });
}
