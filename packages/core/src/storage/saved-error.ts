import { Halt, ProvisoError, type StopReason } from "../base/errors.ts";
import { toJson } from "../schema/to-json.ts";

/** An error as JSON. Its `cause` is not kept. */
export interface SavedError {
  stopReason: StopReason;
  message: string;
  retryable: boolean;
  isHalt?: boolean;
  partial?: unknown;
  handoff?: ProvisoError["handoff"];
}

export function saveError(error: ProvisoError): SavedError {
  const { stopReason, message, retryable, partial, handoff } = error;
  const data = toJson({ partial, handoff }) as object;
  return { stopReason, message, retryable, ...(error instanceof Halt && { isHalt: true }), ...data };
}

export function loadError({ stopReason, message, isHalt, ...details }: SavedError): ProvisoError {
  return new (isHalt ? Halt : ProvisoError)(stopReason, message, details);
}

/** Whether the program stopped the work on purpose, as with a handoff, so that trying it again would be wrong. */
export function isDeliberateStop({
  stopReason,
  retryable,
}: Pick<SavedError, "stopReason" | "retryable">): boolean {
  return (
    stopReason === "handoff" ||
    stopReason === "invalid_tool_output" ||
    (stopReason === "tool_error" && !retryable)
  );
}
