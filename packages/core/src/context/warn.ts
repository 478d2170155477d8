import type { Context } from "./context.ts";

const shown = new Set<string>();
/** Messages name code, not data, so this is reached only by a program that makes tools without end. */
const MAX_REMEMBERED = 1000;

/** Puts a warning in the trace. Where there is none, the process is warned, once. */
export function warn(message: string, context: Context | undefined): void {
  if (context?.span.isRecorded) context.span.emit({ type: "warning", message });
  else if (!shown.has(message) && shown.size < MAX_REMEMBERED) {
    shown.add(message);
    process.emitWarning(message, "ProvisoWarning");
  }
}
