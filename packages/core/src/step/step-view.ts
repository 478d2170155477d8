import type { Context } from "../context/context.ts";
import type { Delta, ModelReply } from "../model/model.ts";
import { MAX_STORED_DEPTH, nestsBeyond, withLongNumbersQuoted } from "../schema/json-text.ts";
import type { Origin } from "../stream/run-events.ts";
import { STREAM, type StreamSink } from "../stream/sink.ts";
import { ThinkingFilter } from "./answer-text.ts";
import type { StepSetup } from "./set-up.ts";

type ParsePartial = (text: string) => unknown;

/** Shows one step's replies to those who iterate the run: prose as text, and a typed answer as partial values. */
export class StepView {
  #origin: Origin;
  /** The paused replies that this one goes on from, if they showed anything. */
  readonly #paused: Origin[] = [];
  #parse: ParsePartial = JSON.parse;
  /** Undecided until the reply's text has a character that is not a space. */
  #textIs: "prose" | "json" | undefined;
  #thinking: ThinkingFilter | undefined;
  #json = "";
  #parsedLength = 0;
  #hasDeltas = false;
  #hasShown = false;
  #hasShownAnswer = false;
  /** The call whose input `#json` is, if it is not the reply's text. */
  #jsonOf: string | undefined;

  private constructor(
    private readonly sink: StreamSink,
    private readonly setup: Pick<StepSetup, "answer" | "answerTool" | "label">,
    { span, toolDepth }: Context,
  ) {
    this.#origin = {
      span: span.id,
      ...(setup.label && { label: setup.label }),
      ...(toolDepth > 0 && { nested: true }),
    };
  }

  static of(setup: StepSetup, context: Context): StepView | undefined {
    const sink = STREAM.get(context);
    return sink && new StepView(sink, setup, context);
  }

  /** Starts a new reply. If it is worth streaming, gives the function for its deltas. */
  open(span: number): Promise<(delta: Delta) => void> | undefined {
    const origin = { ...this.#origin, span };
    this.#origin = origin;
    this.#textIs = this.setup.answer.schema ? undefined : "prose";
    this.#thinking = this.setup.answer.schema && new ThinkingFilter();
    this.#json = "";
    this.#parsedLength = 0;
    this.#hasDeltas = this.#hasShown = this.#hasShownAnswer = false;
    return this.sink.isWatching() ? this.#listener(origin) : undefined;
  }

  async #listener(origin: Origin): Promise<(delta: Delta) => void> {
    if (this.setup.answer.schema) this.#parse = (await import("partial-json")).parse;
    return (delta) => {
      // A request that was given up on may still be writing.
      if (this.#origin !== origin) return;
      this.#hasDeltas = true;
      this.#add(delta);
    };
  }

  /** Ends a reply. One that came in no deltas is shown whole. */
  close({ content }: Pick<ModelReply, "content">): void {
    for (const part of this.#hasDeltas ? [] : content) {
      if (part.type === "text") this.#add(part);
      else if (part.name === this.setup.answerTool)
        this.#add({
          type: "tool_input",
          callId: part.id,
          name: part.name,
          json: JSON.stringify(part.arguments) ?? "",
        });
    }
    this.#showPartial();
  }

  /** Notes that the next reply goes on from this one. */
  pause(): void {
    if (this.#hasShown) this.#paused.push(this.#origin);
  }

  /** Withdraws this reply, and the paused ones that it went on from. */
  reject(): void {
    for (const origin of this.#paused.splice(0)) this.sink.show({ type: "discard", ...origin });
    this.discard();
  }

  /** Withdraws this reply alone. */
  discard(): void {
    if (this.#hasShown) this.sink.show({ type: "discard", ...this.#origin });
    this.#hasShown = false;
    this.#origin = { ...this.#origin };
  }

  /** Withdraws a reply that has shown an answer, but goes on to call tools. Mere remarks ahead of a call stand. */
  discardAnswer(): void {
    this.#paused.length = 0;
    if (this.#hasShownAnswer) this.discard();
  }

  #add(delta: Delta): void {
    if (delta.type === "tool_input") {
      if (delta.name === this.setup.answerTool) this.#addJson(delta.json, delta.callId);
      return;
    }
    const text = this.#thinking?.pass(delta.text) ?? delta.text;
    if (!this.#textIs && text.trim()) this.#textIs = /^\s*[{[]/.test(text) ? "json" : "prose";
    if (this.#textIs === "json") this.#addJson(text);
    else if (this.#textIs === "prose" && text) {
      this.#hasShown = true;
      this.sink.show({ type: "text", text, ...this.#origin });
    }
  }

  #addJson(more: string, callId?: string): void {
    if (callId !== this.#jsonOf) {
      this.#jsonOf = callId;
      this.#json = "";
      this.#parsedLength = 0;
    }
    this.#json += more;
    // Each parse reads it all, so a long answer is parsed less and less often.
    if (this.#json.length > this.#parsedLength * 1.03) this.#showPartial();
  }

  #showPartial(): void {
    if (this.#json.length === this.#parsedLength) return;
    this.#parsedLength = this.#json.length;
    let value: unknown;
    try {
      value = this.setup.answer.unwrap(this.#parse(withLongNumbersQuoted(this.#json)));
    } catch {
      // It is not JSON, or not yet. The finished answer is judged elsewhere.
      return;
    }
    if (value === undefined || nestsBeyond(value, MAX_STORED_DEPTH)) return;
    this.#hasShown = this.#hasShownAnswer = true;
    this.sink.show({ type: "partial", value, ...this.#origin });
  }
}
