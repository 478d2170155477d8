import type { RunEvent } from "./run-events.ts";
import type { StreamSink } from "./sink.ts";

/** What a reader who leaves wants of the run. `"default"` leaves that to the run. */
export type Parting = "cancel" | "finish" | "default";

/** A run's events, kept so that a reader who comes late or reads slowly misses none. */
export class EventStream {
  /** Told that a reader has gone before the end, and what it wants to become of the run. */
  onLeave = (_wish: Parting) => {};
  readonly #events: RunEvent[] = [];
  readonly #listeners = new Set<(event: RunEvent) => void>();
  #isClosed = false;

  push(event: RunEvent): void {
    if (this.#isClosed) return;
    this.#events.push(event);
    this.#isClosed = event.type === "run_end";
    for (const listener of this.#listeners) listener(event);
  }

  /** Gives `listener` the events so far, and then each as it comes. Gives the function that stops that. */
  listen(listener: (event: RunEvent) => void): () => void {
    for (const event of this.#events) listener(event);
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** This stream's readers, and those of the runs around it. */
  sink(outer: StreamSink | undefined): StreamSink {
    return {
      isWatching: () => this.#listeners.size > 0 || !!outer?.isWatching(),
      show: (event) => {
        this.push(event);
        outer?.show(event);
      },
    };
  }

  /** The text that stands so far, outside tools, with a blank line between replies. */
  standingText(): string {
    const replies = new Map<number, string>();
    for (const event of this.#events) {
      if (event.type === "text" && !event.nested)
        replies.set(event.span, (replies.get(event.span) ?? "") + event.text);
      else if (event.type === "discard") replies.delete(event.span);
    }
    return [...replies.values()].join("\n\n");
  }

  /** Reads every event from the first. */
  read(parting: Parting = "cancel"): AsyncIterableIterator<RunEvent> {
    let at = 0;
    let hasLeft = false;
    const waiting: (() => void)[] = [];
    const wake = () => {
      for (const resume of waiting.splice(0)) resume();
    };
    this.#listeners.add(wake);
    const reader: AsyncIterableIterator<RunEvent> = {
      [Symbol.asyncIterator]: () => reader,
      next: async () => {
        while (at === this.#events.length && !this.#isClosed && !hasLeft)
          await new Promise<void>((resume) => waiting.push(resume));
        const value = hasLeft ? undefined : this.#events[at];
        if (value) at++;
        return value ? { value } : { done: true, value: undefined };
      },
      return: async () => {
        hasLeft = true;
        this.#listeners.delete(wake);
        if (!this.#isClosed) this.onLeave(parting);
        wake();
        return { done: true, value: undefined };
      },
    };
    return reader;
  }
}
