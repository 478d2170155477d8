import { toJson } from "../schema/to-json.ts";
import type { RunEvent } from "../stream/events.ts";
import type { RunResult } from "./result.ts";

/** What a response holds. */
export interface ResponseOptions {
  /** Sends every event whole, and the error's message. They hold prompts, arguments and results, so mind who reads. */
  detail?: boolean;
  headers?: Readonly<Record<string, string>>;
}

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

/** Server-sent events that end with a `result`. If the client goes away, the run is cancelled. */
export function responseOf(
  events: AsyncIterator<RunEvent>,
  result: Promise<RunResult<unknown>>,
  { detail, headers }: ResponseOptions,
): Response {
  // JSON has no raw line break, so no text can start an event of its own.
  const encode = (data: object) => new TextEncoder().encode(`data: ${JSON.stringify(toJson(data))}\n\n`);
  let isCancelled = false;
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      for (let next = await events.next(); !next.done; next = await events.next()) {
        const data = detail ? next.value : publicPart(next.value);
        if (data) return controller.enqueue(encode(data));
      }
      const { ok, value, stopReason, error } = await result;
      if (isCancelled) return;
      controller.enqueue(
        encode({ type: "result", ok, value, stopReason, error: detail ? error?.message : undefined }),
      );
      controller.close();
    },
    async cancel() {
      isCancelled = true;
      await events.return?.();
    },
  });
  const response = new Response(body, {
    headers: {
      "content-type": "text/event-stream; charset=utf-8",
      "cache-control": "no-cache, no-transform",
    },
  });
  for (const [name, value] of Object.entries(headers ?? {})) response.headers.set(name, value);
  return response;
}
