import type { Message } from "../model/message.ts";
import { head } from "../schema/to-json.ts";

/** Of a conversation's history, a request's line has no more than this, or a chat's file would grow with its square. */
const RECENT = 11;
/** A text shorter than this is written whole. */
const LONG = 1000;
/** Room for what closes a section of a prompt, which comes after whatever is added to it. */
const ENDING = 20;

/**
 * Gives what a run's trace file should hold of each request's messages. A step of a conversation starts with all of
 * its history, and a step of a loop with all the items so far, and neither is stored again each time.
 */
export function newMessages(): (
  all: readonly Message[],
  span: number,
) => { messages: Message[]; earlier?: number } {
  const written = new WeakSet<Message>();
  const lastByStart = new Map<string, { text: string; span: number }>();

  function shortened(text: string, span: number): string {
    if (text.length < LONG + ENDING) return text;
    const start = text.slice(0, LONG);
    const last = lastByStart.get(start);
    lastByStart.set(start, { text, span });
    if (!last || last.text.length >= text.length) return text;
    const shared = head(last.text, last.text.length - ENDING);
    if (text.slice(0, shared.length) !== shared) return text;
    return `[${shared.length} characters as in the request of span ${last.span}]${text.slice(shared.length)}`;
  }

  return (all, span) => {
    const fresh = all.slice(-RECENT).filter((message) => !written.has(message));
    const messages = fresh.map((message): Message => {
      written.add(message);
      if (message !== all.at(-1) || message.role !== "user") return message;
      const content = message.content.map((part) =>
        part.type === "text" ? { ...part, text: shortened(part.text, span) } : part,
      );
      return { ...message, content };
    });
    return { messages, earlier: all.length - messages.length || undefined };
  };
}
