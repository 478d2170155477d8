import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { checkOptions, messageOf, misconfigured } from "@proviso/core";
import { refuse } from "./gate.ts";
import { mcpHandler } from "./handler.ts";
import { HTTP_RULES, type HttpServeOptions } from "./options.ts";

/** A server that is listening. */
export interface McpHttpServer {
  /** Where clients connect. Its path is `/mcp`. */
  url: string;
  /** Stops listening, ends every session, and aborts their calls. */
  close(): Promise<void>;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;

/**
 * Serves tools over streamable HTTP, on loopback unless told otherwise.
 * @param tools Whatever `toolset` takes.
 * @example const { url } = await serveHttp(new Orders(db), { port: 3000, token });
 */
export async function serveHttp(
  tools: object | readonly object[],
  options: HttpServeOptions = {},
): Promise<McpHttpServer> {
  checkOptions("serveHttp", options, HTTP_RULES);
  const { port = 0, host = "127.0.0.1", ...rest } = options;
  if (!LOOPBACK.test(host) && rest.token === undefined && !rest.caller) {
    throw misconfigured(
      `serveHttp: other machines can reach ${host}. Give a token or a caller, or token: false if something else guards it.`,
    );
  }
  const { hostname } = new URL(`http://${isIPv6(host) ? `[${host}]` : host}`);
  const isEveryAddress = hostname === "0.0.0.0" || hostname === "[::]";
  const allowHosts = [...(rest.allowHosts ?? []), ...(isEveryAddress ? [] : [hostname])];
  const handler = await mcpHandler(tools, { ...rest, allowHosts });

  const server = createServer((request, response) => {
    if (/^\/mcp\/?(\?|$)/.test(request.url ?? "")) handler(request, response);
    else refuse(response, 404, "MCP is served at /mcp.");
  });
  await once(server.listen(port, host), "listening").catch((error) => {
    throw misconfigured(`serveHttp: ${messageOf(error)}. Choose another port or host.`, error);
  });
  return {
    url: `http://${isEveryAddress ? "localhost" : hostname}:${(server.address() as AddressInfo).port}/mcp`,
    async close() {
      const closed = new Promise((done) => server.close(done));
      await handler.close();
      server.closeAllConnections();
      await closed;
    },
  };
}
