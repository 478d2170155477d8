import { lazyPattern } from "./lazy-pattern.ts";

/** Control characters but the line feed, and the marks that reorder text or break its line. */
const ACTIVE = lazyPattern(String.raw`[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029]`, "gu");

/** Text that cannot drive a terminal: control characters become `\u001b` and the like. JSON stays valid JSON. */
export function inert(text: string): string {
  return text.replace(ACTIVE(), (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The same, but that it keeps its tabs and its Windows line ends, as the message of an error should. */
export function inertMessage(text: string): string {
  return text.replace(/[^\t\r]+|\r(?!\n)/g, inert);
}

/** Undoes those escapes, which could hide a match from a redactor. */
export function unescaped(text: string): string {
  return text.replace(/\\u([\da-f]{4})/g, (written, code) => {
    const character = String.fromCharCode(Number.parseInt(code, 16));
    return inert(character) === written ? character : written;
  });
}
