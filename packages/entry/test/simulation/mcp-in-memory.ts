import { createServer, request as httpRequest, type IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { Duplex, PassThrough, Readable } from "node:stream";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { type McpHandler, mcpHandler } from "proviso/mcp";
import { inThread } from "./scheduler.ts";
import { bindFor, Request, type Server } from "./server.ts";

const handlers = new WeakMap<Server, Promise<McpHandler>>();

function handlerOf(server: Server): Promise<McpHandler> {
  const handler =
    handlers.get(server) ??
    mcpHandler(server.tools, {
      caller: () => Request.current().user,
      bind: (_request, caller) => bindFor(caller),
      approve: ({ arguments: args }) => server.world.approves(args),
    });
  handlers.set(server, handler);
  return handler;
}

/** The official client, which speaks HTTP to the server's handler over streams, since a socket keeps its own time. */
export async function connectInMemory(request: Request, hasSession: boolean): Promise<Client> {
  const handler = await handlerOf(request.server);
  const http = createServer((incoming, response) => inThread(request, () => handler(incoming, response)));

  async function fetch(
    _url: unknown,
    { method, headers, body, signal }: RequestInit = {},
  ): Promise<Response> {
    const [up, down] = [new PassThrough(), new PassThrough()];
    const end = (readable: PassThrough, writable: PassThrough) =>
      Duplex.from({ readable, writable }).on("error", () => {}) as Socket;
    http.emit("connection", end(up, down));
    const options = {
      method,
      headers: { ...Object.fromEntries(new Headers(headers)), host: "localhost" },
      signal: signal ?? undefined,
      createConnection: () => end(down, up),
    };
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      httpRequest(options, resolve).on("error", reject).end(body),
    );
    const init = { status: response.statusCode, headers: response.headers as Record<string, string> };
    return new Response(Readable.toWeb(response) as ReadableStream, init);
  }

  const mode = hasSession ? "legacy" : ({ pin: "2026-07-28" } as const);
  const client = new Client({ name: "simulation", version: "1" }, { versionNegotiation: { mode } });
  await client.connect(new StreamableHTTPClientTransport(new URL("http://localhost/mcp"), { fetch }));
  return client;
}
