import type { Handoff, PendingCall, ProvisoError, StopReason } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import type { Message } from "../model/message.ts";
import type { Trace } from "../trace/trace.ts";
import type { ListedCall } from "./listed-calls.ts";

/** How a run ended. */
export type RunResult<T> = (
  | { ok: true; value: T; error?: undefined }
  | { ok: false; value?: undefined; error: ProvisoError }
) & {
  stopReason: StopReason;
  usage: Usage;
  trace: Trace;
  /** The transcript of the last step to start. Every tool call in it has its result. */
  messages: readonly Message[];
  /**
   * The tool calls of all its steps, in order, with those that a resumed run had made before.
   * @example expect(result.calls).toMatchObject([{ name: "refund", arguments: { id: "A1" }, ok: true }])
   */
  readonly calls: readonly ListedCall[];
  /** A tool's result could not be trusted, and the run went on with reads alone. */
  degraded: boolean;
  /** The calls that wait for a person: with `needs_approval` and `in_doubt`, and after any turn of a stored conversation. */
  pending: readonly PendingCall[];
  /** With `handoff`, what was handed off. */
  handoff?: Handoff;
};

export function valueOrThrow<T>(result: RunResult<T>): T {
  if (result.ok) return result.value;
  throw result.error;
}
