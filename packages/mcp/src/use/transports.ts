import type { StreamableHTTPClientTransportOptions, Transport } from "@modelcontextprotocol/client";
import { given } from "@proviso/core";
import { bytesOf, Lines } from "../lines.ts";
import { markLongIntegers } from "../long-integers.ts";
import type { HttpServer, StdioServer } from "./options.ts";
import { setResultAside } from "./raw-result.ts";
import type { ClientSdk } from "./sdk.ts";
import { watchedFetch } from "./watched-fetch.ts";
import { withHeaders } from "./with-headers.ts";

/** The `data` of the error for a request whose stream ended with no answer. No server's own error can have it. */
export const LOST = Object.freeze({});

/** The errors of calls that the server never got, or turned away before it ran anything. */
export const turnedAway = new WeakSet<object>();

/** Past this, the SDK ends a server's process. Its own 10 MB is tight for a PDF. */
export const MAX_MESSAGE_MB = 20;

/** A transport, which may have a session to end. */
export type Channel = Transport & { terminateSession?(): Promise<void> };

/** Starts the server when it is connected. What the server writes to stderr goes to `log`. */
export function stdioTransport(sdk: ClientSdk, server: StdioServer, log: (text: string) => void): Channel {
  const maxBufferSize = MAX_MESSAGE_MB * 1e6;
  // For its own class, the SDK would start a second process to ask which revisions the server speaks.
  const transport = new (class extends sdk.StdioTransport {})({
    ...server,
    args: [...(server.args ?? [])],
    env: given(server.env) as Record<string, string>,
    stderr: "pipe",
    maxBufferSize,
  });
  transport.stderr?.on("data", (chunk) => log(String(chunk)));
  transport.onmessage = setResultAside;

  // The SDK has no public way to a message's text.
  const buffer: { append(chunk: Buffer): void } | undefined = Reflect.get(transport, "_readBuffer");
  if (!buffer) return transport;
  const [append, lines] = [buffer.append.bind(buffer), new Lines()];
  const exact = (line: string) => (line.includes('"structuredContent"') ? markLongIntegers(line) : line);
  buffer.append = (chunk) => {
    const whole = lines.add(chunk).replace(/.+/g, exact);
    append(bytesOf(lines.heldBytes > maxBufferSize ? whole + lines.flush() : whole));
  };
  return transport;
}

/** `clientId` lets a Proviso server know this client again, in a revision that has no sessions. */
export function httpTransport(sdk: ClientSdk, server: HttpServer, clientId: string): Channel {
  const url = new URL(server.url);
  const error = { code: -32000, message: "The connection ended before the answer.", data: LOST };
  const watched = watchedFetch((id) => transport.onmessage?.({ jsonrpc: "2.0", id, error }));
  const authProvider = server.authProvider as StreamableHTTPClientTransportOptions["authProvider"];
  const transport: Channel = new sdk.HttpTransport(url, {
    authProvider,
    fetch: withHeaders(url, server.headers, clientId, watched.fetch),
  });
  transport.onmessage = (message) => {
    if (!("method" in message)) watched.settle(message.id);
    setResultAside(message);
  };
  const send = transport.send.bind(transport);
  transport.send = async (message, options) => {
    const id = "method" in message && "id" in message ? message.id : undefined;
    try {
      await send(message, options);
    } catch (error) {
      if (!watched.mayHaveRun.has(id)) turnedAway.add(Object(error));
      throw error;
    } finally {
      watched.mayHaveRun.delete(id);
    }
  };
  return transport;
}
