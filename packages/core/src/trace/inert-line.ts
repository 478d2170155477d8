import { inert } from "../base/inert.ts";
import { head } from "../schema/to-json.ts";

/** Inert text on one line, shortened to about `limit` characters. */
export function inertLine(text: string, limit = 160): string {
  const start = head(text, limit);
  return inert(start.replace(/(?:[ \t\n]|\r\n)+/g, " ")) + (start.length < text.length ? "…" : "");
}
