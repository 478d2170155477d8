import { messageOf } from "./errors.ts";

/** Thrown by a tool to say exactly what the model is told, whatever the tool's `onError` is. */
export class ToolError extends Error {
  override name = "ToolError";
  /** What the model should try next. */
  readonly hint: string | undefined;
  /** Ends the run with `tool_error`. */
  readonly fatal: boolean;

  constructor(message: string, options: { hint?: string; fatal?: boolean; cause?: unknown } = {}) {
    super(message, options);
    this.hint = options.hint;
    this.fatal = options.fatal ?? false;
  }
}

/** What the model is told of a {@link ToolError}. */
export function withHint(error: ToolError): string {
  return [messageOf(error), error.hint].filter(Boolean).join("\n");
}
