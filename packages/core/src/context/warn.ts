import type { Context } from "./context.ts";

const shown = new Set<string>();
/** A message may quote an error, so there can be any number of them. */
const MAX_REMEMBERED = 1000;

/** Puts a warning in the trace. Where there is none, the process is warned, once. */
export function warn(message: string, context: Context | undefined): void {
  if (context?.span.isRecorded) context.span.emit({ type: "warning", message });
  else if (!shown.has(message)) {
    if (shown.size === MAX_REMEMBERED) shown.clear();
    shown.add(message);
    process.emitWarning(message, "ProvisoWarning");
  }
}
