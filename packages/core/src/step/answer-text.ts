import { readJson, type Written } from "../schema/json-text.ts";

/** The tags in which models think aloud, where a server does not part that from the answer. */
const THINKING_START = /<(?:seed:)?(?:think|thinking|thought|reasoning)>|\[THINK\]|◁think▷/i;
const THINKING_END = /<\/(?:seed:)?(?:think|thinking|thought|reasoning)>|\[\/THINK\]|◁\/think▷/gi;
const LONGEST_TAG = "</seed:reasoning>".length;
/** Each end that is tried costs a reading of the rest. */
const MAX_ENDS = 8;

export const FENCE = "```";

/** The JSON that a reply's texts give as their answer, or why they give none. */
export function jsonInReply(texts: readonly string[]): Written | { fault: string } {
  const text = texts.join("");
  const whole = alone(text);
  if (whole.fault === undefined) return whole;

  // A chat template may have put the opening tag in the prompt, so the closing one is enough.
  const ends = Array.from(text.matchAll(THINKING_END), ({ 0: tag, index }) => index + tag.length);
  // An answer may itself quote the tag.
  for (const end of ends.slice(-MAX_ENDS)) {
    const rest = alone(text.slice(end));
    if (rest.fault === undefined) return rest;
  }
  const said = text.slice(ends.at(-1) ?? 0);
  if (THINKING_START.test(said)) return { fault: "" };
  const fenced = amongRemarks(said);
  // A reply that used a server tool may have remarks, or a first draft, ahead of its answer.
  const last = texts.at(-1) ?? "";
  if (last.length < said.length) {
    const final = jsonInReply([last]);
    if (final.fault === undefined) return final;
  }
  return fenced ?? { fault: /^\s*[{[]/.test(said) ? (readJson(said).fault ?? "") : "" };
}

/** Text that is JSON and nothing else, in a fence or not. */
function alone(text: string): Written | { fault: string } {
  const trimmed = text.trim();
  const isFenced = trimmed.startsWith(FENCE) && trimmed.endsWith(FENCE);
  return readJson(isFenced ? withoutLanguage(trimmed.slice(3, -3)) : trimmed);
}

/** What a text's only fence holds. With more JSON outside it, either could be the answer, so neither is. */
function amongRemarks(text: string): Written | { fault: string } | undefined {
  const [open, close] = [text.indexOf(FENCE), text.lastIndexOf(FENCE)];
  if (open >= close) return undefined;
  const hasRival = /\{\s*"|\[\s*["{]|\[\s*-?\d+\s*,/.test(text.slice(0, open) + text.slice(close));
  return hasRival ? undefined : readJson(withoutLanguage(text.slice(open + 3, close)));
}

export function withoutLanguage(fenced: string): string {
  return fenced.replace(/^json\w*/i, "");
}

/** Holds back the thinking that a streamed reply begins with. */
export class ThinkingFilter {
  #held = "";
  #state: "undecided" | "thinking" | "past" = "undecided";

  /** The part of this piece of the reply that can be shown now, with any that was held back for it. */
  pass(piece: string): string {
    if (this.#state === "past") return piece;
    const text = this.#held + piece;
    if (this.#state === "undecided") {
      const start = text.trimStart();
      const mayBeTag = start.length < LONGEST_TAG && /^([<◁][\w:]*|\[[THINK]*)?$/.test(start);
      this.#state = start.search(THINKING_START) === 0 ? "thinking" : mayBeTag ? "undecided" : "past";
      this.#held = start;
      if (this.#state !== "thinking") return this.#state === "past" ? text : "";
    }
    const [end] = text.matchAll(THINKING_END);
    this.#held = text.slice(-LONGEST_TAG);
    if (!end) return "";
    this.#state = "past";
    return text.slice(end.index + end[0].length);
  }
}
