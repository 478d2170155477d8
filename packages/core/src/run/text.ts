import { ProvisoError } from "../base/errors.ts";
import type { RunEvent } from "../stream/run-events.ts";
import type { RunResult } from "./run-result.ts";

/** What to do when text that was given no longer counts. */
export interface TextOptions {
  /** Given all the text that still stands, to show in place of what is shown. Without it, the stream throws. */
  onDiscard?(standing: string): void;
}

/** The text of the steps that are not inside a tool, with a blank line between replies. Throws if the run fails. */
export async function* textOf(
  events: AsyncIterable<RunEvent>,
  result: Promise<RunResult<unknown>>,
  { onDiscard }: TextOptions,
): AsyncGenerator<string, void, undefined> {
  /**
   * The replies in the order in which they are yielded. A reply that is still being written holds back the later ones.
   */
  let replies: { span: number; given: string; held: string }[] = [];
  let current = 0;
  const writing = new Set<number>();
  let isWithdrawn = false;

  for await (const event of events) {
    const isShown = event.type === "text" || event.type === "discard";
    const reply = isShown ? replies.findLast(({ span }) => span === event.span) : undefined;
    if (event.type === "model_start") writing.add(event.span);
    else if (event.type === "model_end") writing.delete(event.span);
    else if (event.type === "text" && !event.nested) {
      if (isWithdrawn) break;
      if (reply && replies.indexOf(reply) >= current) reply.held += event.text;
      else replies.push({ span: event.span, given: "", held: event.text });
    } else if (event.type === "discard" && reply) {
      current -= replies.slice(0, current).filter(({ span }) => span === event.span).length;
      const wasGiven = replies.some(({ span, given }) => span === event.span && given);
      replies = replies.filter(({ span }) => span !== event.span);
      if (wasGiven) onDiscard?.(replies.flatMap(({ given }) => given || []).join("\n\n"));
      // The error for withdrawn text is not thrown yet, because if the run now fails, the run's own error says more.
      isWithdrawn ||= wasGiven && !onDiscard;
    }

    for (let head = replies[current]; head && !isWithdrawn; head = replies[++current]) {
      const { given, held } = head;
      Object.assign(head, { given: given + held, held: "" });
      if (held) yield given || current === 0 ? held : `\n\n${held}`;
      if (writing.has(head.span) || current === replies.length - 1) break;
    }
  }
  const { error } = await result;
  if (error && !(isWithdrawn && error.stopReason === "aborted")) throw error;
  if (isWithdrawn) {
    throw new ProvisoError(
      "error",
      "Text that was already given has been withdrawn. Pass text({ onDiscard }) to carry on after that.",
    );
  }
}
