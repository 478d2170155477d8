import type { IncomingHttpHeaders, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import { serve } from "../../toolkit/test/setting.ts";

export const STREAM = { "content-type": "text/event-stream" };
export const JSON_BODY = { "content-type": "application/json" };
export const DONE = { content: [{ type: "text", text: "Done." }] };
export const WORK = { name: "work", inputSchema: { type: "object" }, annotations: { readOnlyHint: true } };

interface Message {
  id?: unknown;
  method?: string;
}

/**
 * A server of revision 2025-11-25 that is written without the SDK, by default with one read, `work`. `intercept` sees
 * each request first, and gives a true value if it has taken it.
 */
export function plainServer(
  intercept: (message: Message & { headers: IncomingHttpHeaders }, response: ServerResponse) => unknown,
  tools: unknown[] = [WORK],
) {
  let sessions = 0;
  return serve(async (request, response) => {
    const message = (request.method === "POST" ? await json(request) : {}) as Message;
    if (await intercept({ ...message, headers: request.headers }, response)) return;
    if (message.id === undefined) return void response.writeHead(message.method ? 202 : 405).end();
    if (message.method === "initialize") response.setHeader("mcp-session-id", ++sessions);
    const result = {
      initialize: {
        protocolVersion: "2025-11-25",
        capabilities: { tools: {} },
        serverInfo: { name: "plain", version: "1" },
      },
      "tools/list": { tools },
      "tools/call": DONE,
      ping: {},
    }[String(message.method)];
    response.writeHead(200, JSON_BODY).end(JSON.stringify({ jsonrpc: "2.0", id: message.id, result }));
  });
}
