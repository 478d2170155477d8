import type { StreamEvent } from "../stream/run-events.ts";
import type { StreamSink } from "../stream/sink.ts";

/** Keeps the streamed part of the current reply, so that it can be stored if the reader aborts halfway. */
export class ShownText implements StreamSink {
  hasShown = false;
  unfinished = "";
  #isWriting = false;

  constructor(
    private readonly outer: StreamSink | undefined,
    private readonly signal: AbortSignal,
  ) {}

  isWatching(): boolean {
    return !!this.outer?.isWatching();
  }

  show(event: StreamEvent): void {
    if (!event.nested && !this.signal.aborted) {
      this.hasShown ||= event.type === "text" && this.isWatching();
      if (event.type === "text" && this.#isWriting) this.unfinished += event.text;
      else if (event.type === "discard") this.unfinished = "";
    }
    this.outer?.show(event);
  }

  /**
   * Collects the text streamed during a model request. A complete reply goes into the transcript, so its text is
   * dropped.
   */
  async during<T>(request: () => Promise<T>): Promise<T> {
    this.#isWriting = true;
    const reply = await request();
    this.#isWriting = false;
    this.unfinished = "";
    return reply;
  }
}
