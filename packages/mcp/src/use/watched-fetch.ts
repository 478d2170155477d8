import type { RequestId } from "@modelcontextprotocol/client";
import { bytesOf, Lines } from "../lines.ts";
import { markLongIntegers } from "../long-integers.ts";

/** With these a server turns a request away, before it runs anything. */
const REFUSALS = new Set([400, 401, 403, 404, 405, 413, 429]);

/** A request whose answer has not come. */
interface Exchange {
  connection: AbortController;
  /** Where the SDK resumes its stream, if that breaks. */
  lastEventId?: string;
  /** It is a tool call, whose answer's long integers are kept exact. */
  isCall: boolean;
}

interface Sent {
  id?: RequestId;
  method?: string;
  params?: { requestId?: RequestId };
}

/**
 * A `fetch` for the SDK, which by itself leaves a request waiting for ever if its stream ends with no answer, and keeps
 * the connection of one that was cancelled. `onLost` is told of the first kind, unless `settle` has had its id.
 */
export function watchedFetch(onLost: (id: RequestId) => void) {
  const waiting = new Map<RequestId | undefined, Exchange>();
  /** The requests that were posted and not turned away. */
  const mayHaveRun = new Set<RequestId | undefined>();
  const lose = (id: RequestId) => waiting.delete(id) && onLost(id);

  async function send(target: string | URL, init: RequestInit = {}): Promise<Response> {
    // A request to an OAuth server has a form for its body, or JSON with no method.
    const sent: Sent =
      typeof init.body === "string" && init.body.startsWith("{") ? JSON.parse(init.body) : {};
    if (sent.method === "notifications/cancelled") {
      const cancelled = waiting.get(sent.params?.requestId);
      waiting.delete(sent.params?.requestId);
      return fetch(target, init).finally(() => cancelled?.connection.abort());
    }
    const resumesAt = new Headers(init.headers).get("last-event-id");
    const id = sent.method ? sent.id : [...waiting].find(([, each]) => each.lastEventId === resumesAt)?.[0];
    if (id === undefined) return fetch(target, init);

    const isCall = sent.method === "tools/call" || (!sent.method && !!waiting.get(id)?.isCall);
    const exchange: Exchange = { connection: new AbortController(), isCall };
    if (sent.method) mayHaveRun.add(id);
    // A resumption that is redirected comes here again.
    waiting.set(id, { ...exchange, lastEventId: resumesAt ?? undefined });
    // The SDK fails a request that it could not post, but not one that it could not resume.
    const fail = () => (resumesAt ? lose(id) : waiting.delete(id));
    const signal = AbortSignal.any([exchange.connection.signal, ...(init.signal ? [init.signal] : [])]);
    const response = await fetch(target, { ...init, signal }).catch((error) => {
      fail();
      if (error?.cause?.code === "ECONNREFUSED") mayHaveRun.delete(id);
      throw error;
    });
    if (REFUSALS.has(response.status)) mayHaveRun.delete(id);
    if (response.status >= 400) fail();
    const isStream = response.ok && response.headers.get("content-type")?.includes("text/event-stream");
    if (!isStream && isCall && response.status === 200)
      return new Response(markLongIntegers(await response.text()), response);
    if (!isStream || !response.body) return response;

    waiting.set(id, exchange);
    const { readable, writable } = readingEvents(exchange);
    // A moment later, when the SDK has read the last event.
    const ended = () =>
      setImmediate(() => (init.signal?.aborted ? waiting.delete(id) : (exchange.lastEventId ?? lose(id))));
    response.body.pipeTo(writable).then(ended, ended);
    return new Response(readable, response);
  }
  return { fetch: send, mayHaveRun, settle: (id: RequestId | undefined) => waiting.delete(id) };
}

function readingEvents(exchange: Exchange): TransformStream<Uint8Array, Uint8Array> {
  const lines = new Lines();
  return new TransformStream({
    transform(chunk, stream) {
      const text = lines.add(chunk);
      for (const [, id] of text.matchAll(/^id: ?(\S.*)/gm)) exchange.lastEventId = id;
      if (text)
        stream.enqueue(bytesOf(exchange.isCall ? text.replace(/^data:.*/gm, markLongIntegers) : text));
    },
  });
}
