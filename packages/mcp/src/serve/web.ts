// The SDK's HTTP transports take a web Request and give a Response, and most servers have Node's.
import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { finished } from "node:stream";
import { markLongIntegers } from "../long-integers.ts";

/** The SDK's own limit. */
const MAX_BODY_BYTES = 4 * 1024 * 1024;

/** A request that is turned away, with the status and the words to answer it with. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly code = -32000,
  ) {
    super(message);
  }
}

/** A POST's JSON, whether or not a framework has read it already. */
export async function bodyOf(request: IncomingMessage): Promise<unknown> {
  if (request.method !== "POST") return undefined;
  const body = request.readableEnded ? Reflect.get(request, "body") : await read(request);
  if (typeof body === "object" && body !== null && !Buffer.isBuffer(body)) return body;
  try {
    return JSON.parse(markLongIntegers(String(body)));
  } catch {
    throw new Refusal(400, "The body is not JSON.", -32700);
  }
}

async function read(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  // A request that is too large is read to its end all the same, or its client would never see the answer.
  for await (const chunk of request) {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(Buffer.from(chunk));
  }
  if (size > MAX_BODY_BYTES) throw new Refusal(413, `The body is over ${MAX_BODY_BYTES} bytes.`);
  return Buffer.concat(chunks);
}

/** It has no body, which the SDK is given parsed. Its signal fires when the response has closed. */
export function toWebRequest({ method, headers }: IncomingMessage, response: ServerResponse): Request {
  const closed = new AbortController();
  // Unlike a listener, this also hears of a response that closed while the app's middleware ran.
  finished(response, () => closed.abort());
  const entries = Object.entries(headers).filter(([name]) => !name.startsWith(":"));
  const request = new Request("http://localhost/", {
    method,
    headers: entries.map(([name, value]): [string, string] => [name, String(value)]),
  });
  // A signal that is given to the constructor is followed only until the Request is collected.
  return Object.defineProperty(request, "signal", { value: closed.signal });
}

/** Sends a response, and lets its stream go if the client leaves. */
export async function sendWebResponse(
  from: Response,
  to: ServerResponse,
  closed: AbortSignal,
): Promise<void> {
  to.writeHead(from.status, Object.fromEntries(from.headers));
  const reader = from.body?.getReader();
  const cancel = () => void reader?.cancel().catch(() => {});
  if (closed.aborted) return cancel();
  closed.addEventListener("abort", cancel);
  to.flushHeaders();
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    if (!to.write(next.value)) await once(to, "drain", { signal: closed }).catch(cancel);
  }
  to.end();
}
