import { type Context, ContextKey } from "../context/context.ts";
import type { StreamEvent } from "./run-events.ts";

/** Where replies go as they are written: to those who iterate the runs around a stage. */
export interface StreamSink {
  /** Someone is iterating, so requests are worth streaming. */
  isWatching(): boolean;
  show(event: StreamEvent): void;
}

export const STREAM = new ContextKey<StreamSink>("stream");

/** Shows a reply that no request has written, such as a mock's. */
export function showWhole(text: string, context: Context): void {
  const { span, toolDepth } = context;
  STREAM.get(context)?.show({ type: "text", text, span: span.id, ...(toolDepth > 0 && { nested: true }) });
}

/** A sink that can withdraw all that has gone through it, as when an attempt fails. */
export class WithdrawableSink implements StreamSink {
  /** One event of each reply that stands. */
  readonly #shown = new Map<number, StreamEvent>();

  constructor(private readonly outer: StreamSink) {}

  isWatching(): boolean {
    return this.outer.isWatching();
  }

  show(event: StreamEvent): void {
    if (event.type === "discard") this.#shown.delete(event.span);
    else this.#shown.set(event.span, event);
    this.outer.show(event);
  }

  withdraw(): void {
    for (const { span, label, nested } of this.#shown.values())
      this.outer.show({ type: "discard", span, ...(label && { label }), ...(nested && { nested }) });
    this.#shown.clear();
  }
}
