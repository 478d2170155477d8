import { head } from "../schema/to-json.ts";

/** Control characters but the line stream, and the marks that reorder text or break its line. */
const ACTIVE = /[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029]/gu;

/** Text that cannot drive a terminal: control characters become `\u001b` and the like. JSON stays valid JSON. */
export function inert(text: string): string {
  return text.replace(ACTIVE, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Inert text on one line, shortened to about `limit` characters. */
export function inertLine(text: string, limit = 160): string {
  const start = head(text, limit);
  return inert(start.replace(/(?:[ \t\n]|\r\n)+/g, " ")) + (start.length < text.length ? "…" : "");
}
