import type { Message } from "../model/message.ts";
import { type Redaction, type Scrub, scrubMessage } from "./redact.ts";

/** For each message that has been scrubbed, the redactors that it has been through, and what they made of it. */
const scrubbed = new WeakMap<Message, { by: string; clean: Message }>();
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
): Message[] {
  let key = by;
  return history.map((message) => {
    const known = scrubbed.get(message);
    if (known?.by === key) {
      // One copy of the key for a whole history, since two copies are compared letter by letter.
      key = known.by;
      return known.clean;
    }
    const clean = scrubMessage(message, scrub);
    if (!signal.aborted) for (const each of [message, clean]) scrubbed.set(each, { by: key, clean });
    return clean;
  });
}
