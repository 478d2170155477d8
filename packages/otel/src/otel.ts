import { createRequire } from "node:module";
import type * as Api from "@opentelemetry/api";
import { aroundSpan, checkOptions, type Hook, is, peerError, type TraceEvent } from "@proviso/core";
import { asReported } from "@proviso/provider";
import { closing, moment, type Notes, opening } from "./conventions.ts";

/** Where spans go, and what they hold. */
export interface OtelOptions {
  /** Default: the global provider's tracer named `proviso`. */
  tracer?: Api.Tracer;
  /** Adds prompts, replies, arguments, results and the text of errors. Default: false. */
  content?: boolean;
}

/** A hook that reports runs as OpenTelemetry spans, by the GenAI conventions, under the span that was active. */
export function otel(options: OtelOptions = {}): Hook {
  checkOptions("otel", options, {
    tracer: ["an OpenTelemetry tracer", (value) => typeof Object(value).startSpan === "function"],
    content: is.boolean,
  });
  const api = loadApi();
  const { tracer = api.trace.getTracer("proviso"), content = false } = options;
  const runs = new WeakMap<object, RunSpans>();
  return {
    onEvent(event, run) {
      const spans = runs.get(run) ?? new RunSpans(api, tracer, content);
      runs.set(run, spans);
      spans.add(event);
    },
  };
}

/** Events come synchronously, so the peer cannot be awaited. Its state is global, whichever copy is loaded. */
function loadApi(): typeof Api {
  try {
    return createRequire(import.meta.url)("@opentelemetry/api");
  } catch (error) {
    throw peerError(
      "@opentelemetry/api",
      error,
      "otel needs the OpenTelemetry API. Run: npm install @opentelemetry/api",
    );
  }
}

interface OpenSpan {
  span: Api.Span;
  isAgent: boolean;
  /** It holds a call that has been left waiting for approval. */
  isWaiting?: boolean;
}

/** The open spans of one run. */
class RunSpans {
  readonly #open = new Map<number, OpenSpan>();
  readonly #caller: Api.Context;

  constructor(
    private readonly api: typeof Api,
    private readonly tracer: Api.Tracer,
    private readonly hasContent: boolean,
  ) {
    this.#caller = api.context.active();
  }

  add(event: TraceEvent): void {
    if (event.type.endsWith("_start")) this.#start(event);
    else if (event.type.endsWith("_end")) this.#end(event);
    else {
      const own = this.#open.get(event.span) ?? this.#open.get(0);
      own?.span.addEvent(`proviso.${event.type}`, this.#attributes(moment(event)), event.time);
      if (own && event.type === "approval") own.isWaiting = event.state === "pending";
    }
  }

  #start(event: TraceEvent): void {
    const { context, SpanKind, trace } = this.api;
    const parent = this.#open.get(event.parent) ?? this.#open.get(0);
    const { name, ...notes } = opening(event);
    const attributes = this.#attributes(notes);
    const isRequest = event.type === "model_start";
    const span = this.tracer.startSpan(
      name,
      { kind: isRequest ? SpanKind.CLIENT : SpanKind.INTERNAL, startTime: event.time, attributes },
      parent ? trace.setSpan(this.#caller, parent.span) : this.#caller,
    );
    this.#open.set(event.span, { span, isAgent: attributes["gen_ai.operation.name"] === "invoke_agent" });
    aroundSpan(event, (work) =>
      context.with(trace.setSpan(context.active(), span), isRequest ? () => asReported(work) : work),
    );
    // An agent's span should name its provider, which the trace gives only with a request.
    if (isRequest && parent?.isAgent) {
      const { "gen_ai.provider.name": provider, "gen_ai.request.model": model } = attributes;
      parent.span.setAttributes({ "gen_ai.provider.name": provider, "gen_ai.request.model": model });
    }
  }

  #end(event: TraceEvent): void {
    const { span, isWaiting } = this.#open.get(event.span) ?? {};
    const parent = this.#open.get(event.parent);
    if (parent && isWaiting) parent.isWaiting = true;
    this.#open.delete(event.span);
    // A run that is aborted does not wait for what it started, and a span that never ends is never exported.
    if (event.type === "run_end")
      for (const left of this.#open.values()) this.#close(left.span, event, ABANDONED);
    // Such a call ends without a result, and has not failed: it is made when the run is resumed.
    if (span)
      this.#close(
        span,
        event,
        isWaiting && event.type === "tool_end" && !event.ok ? WAITING : closing(event),
      );
  }

  #close(span: Api.Span, { time }: TraceEvent, { failure, ...notes }: ReturnType<typeof closing>): void {
    span.setAttributes(this.#attributes(notes));
    if (failure) {
      span.setAttribute("error.type", failure.type);
      span.setStatus({
        code: this.api.SpanStatusCode.ERROR,
        message: this.hasContent ? failure.message : undefined,
      });
    }
    span.end(time);
  }

  #attributes({ facts, content }: Notes): Api.Attributes {
    const all = { ...facts, ...(this.hasContent && content?.()) };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  }
}

const ABANDONED = { failure: { type: "aborted" } };
const WAITING = { facts: { "proviso.stop_reason": "needs_approval" } };
