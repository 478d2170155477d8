import { attached } from "../base/attached.ts";
import type { TextPart } from "./message.ts";

// A recording must replay when only Proviso's wording has changed. So each text that Proviso writes for a model is
// marked with what is the program's own in it. A text with no mark is compared whole.

const marks = attached<object, { text: string; own: string | (() => string) }>();

/**
 * Marks a text. How `own` is made from the program's words is stored in recordings, so it must not change.
 * @param holder What carries the text in a request: its part or its spec, and for the system prompt, the list of tools.
 */
export function withOwnWords<Holder extends object>(
  holder: Holder,
  text: string,
  own: string | (() => string),
): Holder {
  marks.set(holder, { text, own });
  return holder;
}

/** A text part of which only `own` is the program's. */
export function wordedPart(text: string, own: string): TextPart {
  return withOwnWords({ type: "text", text }, text, own);
}

/** The program's own words in a text, unless it has no mark or has been changed since. */
export function ownWordsIn(holder: object, text: string): string | undefined {
  const mark = marks.get(holder);
  if (mark?.text !== text) return undefined;
  return typeof mark.own === "string" ? mark.own : mark.own();
}
