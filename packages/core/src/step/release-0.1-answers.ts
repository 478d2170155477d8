import { parseJson, type Written } from "../schema/json-text.ts";
import { FENCE, withoutLanguage } from "./answer-text.ts";

/**
 * Finds the answer in a reply the way release 0.1 did. A replay validates recorded replies again, so a journal of that
 * release would take a different course if `jsonInReply` accepted a reply that was refused then, or the reverse.
 */
export function legacyJsonInReply(texts: readonly string[]): Written | { fault: string } {
  for (const text of [texts.join(""), texts.at(-1) ?? ""]) {
    const [open, close] = [text.indexOf(FENCE), text.lastIndexOf(FENCE)];
    for (const json of [text, open < close ? withoutLanguage(text.slice(open + 3, close)) : ""]) {
      const value = parseJson(json);
      if (value !== undefined) return { value, unquoted: [], depth: 0 };
    }
  }
  return { fault: "" };
}
