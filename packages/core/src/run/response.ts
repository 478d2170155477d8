import { MAX_TIMER_MS } from "../base/abort.ts";
import type { StopReason } from "../base/errors.ts";
import { type Duration, is, milliseconds, oneOf, type Rule } from "../base/options.ts";
import { publicCalls } from "../base/public-calls.ts";
import { toJson } from "../schema/to-json.ts";
import type { EventStream } from "../stream/event-stream.ts";
import type { RunEvent } from "../stream/run-events.ts";
import { inertLine } from "../trace/inert-line.ts";
import type { RunResult } from "./run-result.ts";

/** What a response holds, and how it treats its client. */
export interface ResponseOptions {
  /** Sends every event whole, and the error's message. They hold prompts, arguments and results, so mind who reads. */
  detail?: boolean;
  /** They are set over the response's own. */
  headers?: Readonly<Record<string, string>>;
  /** How long it may be silent before it sends a `keep_alive` event. Default: 10 seconds. */
  keepAlive?: Duration | false;
  /** What the run does if the client goes away. Default: `"finish"` for a stored conversation, and otherwise `"cancel"`. */
  onDisconnect?: "finish" | "cancel";
}

export const RESPONSE_RULES: Record<keyof ResponseOptions, Rule> = {
  detail: is.boolean,
  headers: is.object,
  keepAlive: [`${is.duration[0]}, or false`, (value) => value === false || is.duration[1](value)],
  onDisconnect: oneOf("finish", "cancel"),
};

/** What an end user may see of an event. */
function publicPart(event: RunEvent): object | undefined {
  const { type, span } = event;
  switch (event.type) {
    case "text":
    case "partial":
    case "discard":
      return event.nested ? undefined : event;
    case "stage_start":
      return { type, span, kind: event.kind, label: event.label };
    case "stage_end":
      return { type, span, stopReason: event.stopReason };
    case "tool_start":
      return { type, span, name: event.name };
    case "tool_end":
      return { type, span, name: event.name, ok: event.ok };
    default:
      return undefined;
  }
}

/**
 * Makes a test for replayed text, which an earlier response has already sent. Replayed text has the span of its
 * `replay` event, while a new reply has a span of its own.
 */
function oldTextFinder(): (event: RunEvent) => boolean {
  const replayed = new Set<number>();
  return ({ type, span }) => {
    if (type === "replay") replayed.add(span);
    return (type === "text" || type === "partial" || type === "discard") && replayed.has(span);
  };
}

/** The stop reasons that point to a fault on the server, and so are worth a warning. */
const FAULTS: readonly StopReason[] = [
  "configuration",
  "model_error",
  "tool_error",
  "invalid_tool_output",
  "journal_error",
  "error",
];

/**
 * Logs a server fault. Nobody else would see it: the route never reads the result, and the client gets only the stop
 * reason.
 */
function warnOfFault({ stopReason, trace }: RunResult<unknown>): void {
  // The message is taken from the trace, where `redact` has been applied to it.
  const end = trace.events.at(-1);
  if (FAULTS.includes(stopReason) && end?.type === "run_end")
    process.emitWarning(
      `A run that was sent as a response stopped with ${stopReason}: ${inertLine(end.error ?? "", 2000)}`,
      "ProvisoWarning",
    );
}

/** Server-sent events that end with a `result`. */
export function responseOf(
  stream: EventStream,
  result: Promise<RunResult<unknown>>,
  { detail, headers, keepAlive = "10s", onDisconnect }: ResponseOptions,
): Response {
  const events = stream.read(onDisconnect ?? "default");
  void result.then(warnOfFault);
  const isOld = oldTextFinder();
  // JSON has no raw line break, so no text can start an event of its own.
  const encode = (data: object) => new TextEncoder().encode(`data: ${JSON.stringify(toJson(data))}\n\n`);
  let isCancelled = false;

  async function nextData(): Promise<{ data: object; isLast?: true }> {
    for (let next = await events.next(); !next.done; next = await events.next()) {
      const data = !isOld(next.value) && (detail ? next.value : publicPart(next.value));
      if (data) return { data };
    }
    const ended = await result;
    const { ok, value, stopReason, error } = ended;
    const pending = detail ? ended.pending : publicCalls(ended);
    const more = { ...(pending.length > 0 && { pending }), ...(detail && { error: error?.message }) };
    return { data: { type: "result", ok, value, stopReason, ...more }, isLast: true };
  }

  let heartbeat: NodeJS.Timeout | undefined;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      // A keep-alive is an event and not an SSE comment, since clients that parse each block as JSON would fail on a
      // comment.
      const beat = () => controller.enqueue(encode({ type: "keep_alive" }));
      if (keepAlive) heartbeat = setInterval(beat, Math.min(milliseconds(keepAlive), MAX_TIMER_MS)).unref();
      const { data, isLast } = await nextData().finally(() => clearInterval(heartbeat));
      if (isCancelled) return;
      controller.enqueue(encode(data));
      if (isLast) controller.close();
    },
    async cancel() {
      isCancelled = true;
      clearInterval(heartbeat);
      await events.return?.();
    },
  });
  const response = new Response(body, {
    headers: {
      "content-type": "text/event-stream; charset=utf-8",
      "cache-control": "no-cache, no-transform",
      // Without this, nginx holds events back until it has a buffer's worth.
      "x-accel-buffering": "no",
    },
  });
  for (const [name, value] of Object.entries(headers ?? {})) response.headers.set(name, value);
  return response;
}
