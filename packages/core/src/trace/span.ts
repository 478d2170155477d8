import { unescaped } from "../base/inert.ts";
import { type Scrub, scrubJson, scrubMessage } from "../redaction/redact.ts";
import type { EventBody, TraceEvent } from "./trace-events.ts";

type Write = (event: TraceEvent) => void;

type Enter = <T>(work: () => T) => T;

const NOWHERE: Write = () => {};

const entries = new WeakMap<TraceEvent, Enter>();

/** For a hook that has been given the start of a span: the span's work will be done inside `enter`. */
export function aroundSpan(start: TraceEvent, enter: Enter): void {
  entries.set(start, enter);
}

/** A place in a trace where events are written. */
export class Span {
  #enter: Enter | undefined;

  private constructor(
    private readonly ids: { last: number },
    readonly id: number,
    private readonly parent: number,
    private readonly write: Write,
    private readonly scrub: Scrub | undefined,
  ) {}

  /** The span of a run that is inside no other. */
  static root(): Span {
    return new Span({ last: 0 }, 0, 0, NOWHERE, undefined);
  }

  /** False outside any run, as in a plain `toolset.call`. */
  get isRecorded(): boolean {
    return this.write !== NOWHERE;
  }

  /** The same place, from which events go to `write` too. */
  tap(write: Write, scrub = this.scrub): Span {
    const both: Write = (event) => {
      this.write(event);
      write(event);
    };
    return new Span(this.ids, this.id, this.parent, both, scrub);
  }

  emit(body: EventBody): void {
    this.write(stamped(body, this.id, this.parent, this.scrub));
  }

  open(start: EventBody): Span {
    const span = new Span(this.ids, ++this.ids.last, this.id, this.write, this.scrub);
    const event = stamped(start, span.id, span.parent, this.scrub);
    this.write(event);
    span.#enter = entries.get(event);
    return span;
  }

  /** Does the span's work, in the context that a hook has asked for, if one has. */
  enter<T>(work: () => T): T {
    return this.#enter ? this.#enter(work) : work();
  }
}

/** Makes an event of a body, which it takes over. */
export function stamped(body: EventBody, span: number, parent: number, scrub: Scrub | undefined): TraceEvent {
  const event = body as TraceEvent & Record<string, unknown>;
  event.span = span;
  event.parent = parent;
  event.time = Date.now();
  if (!scrub) return event;
  // The messages and system prompt of a request were scrubbed on their way to the model.
  if (typeof event.error === "string") event.error = unescaped(event.error);
  for (const field of ["label", "name", "error", "message", "text", "arguments"])
    if (event[field] !== undefined) event[field] = scrubJson(event[field], scrub);
  if (event.type === "model_end" && event.reply) {
    const { detail } = event.reply;
    event.reply = { ...scrubMessage(event.reply, scrub), ...(detail && { detail: scrub(detail) }) };
  }
  return event;
}
