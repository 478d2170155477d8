import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { misconfigured } from "@proviso/core";
import type { HandlerOptions } from "./options.ts";

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "[::1]"];

/** Gives a check of Host, Origin and token. A request that does not pass it has been answered. */
export function gate(
  options: HandlerOptions,
): (request: IncomingMessage, response: ServerResponse) => boolean {
  const { token, allowHosts = [], allowOrigins = [] } = options;
  // An environment variable that is not set must not open the server to all.
  if ("token" in options && token === undefined)
    throw misconfigured("The MCP server's token is undefined. Give it a value, or false for none.");
  const hosts = [...LOOPBACK_NAMES, ...allowHosts.map((host) => host.toLowerCase())];

  return ({ method, headers }, response) => {
    const { host = "", origin, authorization = "" } = headers;
    // A web page can point its own name at this machine, but cannot change that name in the Host header.
    if (!hosts.includes(host.toLowerCase().replace(/:\d+$/, "")))
      return refuse(response, 403, "This Host is not allowed. Add it to allowHosts.");
    if (origin !== undefined && URL.parse(origin)?.host !== host) {
      if (!allowOrigins.includes(origin))
        return refuse(response, 403, "This Origin is not allowed. Add it to allowOrigins.");
      response.setHeader("access-control-allow-origin", origin);
      response.setHeader("access-control-expose-headers", "mcp-session-id");
      response.setHeader("vary", "origin");
    }
    if (method === "OPTIONS") {
      response.setHeader("access-control-allow-methods", "GET, POST, DELETE");
      response.setHeader("access-control-allow-headers", headers["access-control-request-headers"] ?? "");
      response.writeHead(204).end();
      return false;
    }
    if (!token || isSame(/^bearer +(.*)/i.exec(authorization)?.[1] ?? "", token.trim())) return true;
    return refuse(response, 401, "This server needs its token, as Authorization: Bearer.");
  };
}

/** Answers with a JSON-RPC error. */
export function refuse(response: ServerResponse, status: number, message: string, code = -32000): false {
  // The application may have set its own, which says where to sign in.
  if (status === 401 && !response.hasHeader("www-authenticate"))
    response.setHeader("www-authenticate", "Bearer");
  response.writeHead(status, { "content-type": "application/json" });
  response.end(JSON.stringify({ jsonrpc: "2.0", id: null, error: { code, message } }));
  return false;
}

/** Digests have one length, so the time taken says nothing of the token. */
function isSame(given: string, token: string): boolean {
  const digest = (text: string) => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}
