import type { Message } from "../model/message.ts";
import { sharedStart } from "../model/transcript.ts";
import { type Redaction, type Scrub, scrubMessage } from "./redact.ts";

/** By its first message, a history as it was last given, the redactors that it went through, and what they made of it. */
const scrubbed = new WeakMap<Message, { given: readonly Message[]; by: string; clean: readonly Message[] }>();
const functionIds = new WeakMap<object, number>();
let lastId = 0;

/** What tells one redaction from another. Two functions with the same source may know different secrets. */
export function redactionKey(redaction: Redaction): string {
  const keys = [redaction].flat().map((redactor) => {
    if (typeof redactor !== "function") return String(redactor);
    if (!functionIds.has(redactor)) functionIds.set(redactor, ++lastId);
    return functionIds.get(redactor);
  });
  return JSON.stringify(keys);
}

/**
 * A conversation's history, scrubbed. Each send has all of it, so a message is not put through the same redactors twice.
 * @param signal Aborted once a redactor has failed, after which its results say nothing about a message.
 */
export function scrubHistory(
  history: readonly Message[],
  scrub: Scrub,
  by: string,
  signal: AbortSignal,
): readonly Message[] {
  const last = history[0] && scrubbed.get(history[0]);
  const { given = [], clean: known = [] } = last?.by === by ? last : {};
  const shared = Math.max(sharedStart(history, given), sharedStart(history, known));
  const clean = known.slice(0, shared).concat(history.slice(shared).map((each) => scrubMessage(each, scrub)));
  const entry = { given: history.slice(), by, clean };
  for (const first of signal.aborted ? [] : [history[0], clean[0]]) if (first) scrubbed.set(first, entry);
  return clean;
}
