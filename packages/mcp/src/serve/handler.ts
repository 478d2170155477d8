import type { IncomingMessage, ServerResponse } from "node:http";
import { checkOptions, milliseconds } from "@proviso/core";
import { gate, refuse } from "./gate.ts";
import { logFailure } from "./log.ts";
import { HANDLER_RULES, type HandlerOptions } from "./options.ts";
import { service } from "./service.ts";
import { sessions } from "./sessions.ts";
import { stateless } from "./stateless.ts";
import { boundFor, callerOf } from "./visitor.ts";
import { bodyOf, Refusal, sendWebResponse, toWebRequest } from "./web.ts";

/** Answers the requests of MCP clients, on whatever route it is given. */
export interface McpHandler {
  /** If a framework has parsed the body, it is taken from `request.body`. */
  (request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** Ends every session, and aborts their calls. */
  close(): Promise<void>;
}

/**
 * Serves tools over streamable HTTP, inside a server of your own.
 * @param tools Whatever `toolset` takes.
 * @example app.all("/mcp", await mcpHandler(new Orders(db), { token, allowHosts: ["api.example.com"] }));
 */
export async function mcpHandler(
  tools: object | readonly object[],
  options: HandlerOptions = {},
): Promise<McpHandler> {
  checkOptions("mcpHandler", options, HANDLER_RULES);
  const admits = gate(options);
  const { maxSessions = 1000, forgetAfter = "1h" } = options;
  const served = await service(tools, options, options.bind ? undefined : {});
  const { current } = served.sdk;
  const older = sessions(served, maxSessions);
  const newer = current && stateless(served, current, maxSessions, milliseconds(forgetAfter));

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!admits(request, response)) return;
    const web = toWebRequest(request, response);
    const caller = await callerOf(request, options);
    const body = await bodyOf(request);
    const visitor = { caller, bind: await boundFor(request, body, caller, options) };
    const endpoint = newer && !(await current.isLegacyRequest(web, body)) ? newer : older;
    await sendWebResponse(await endpoint.answer(web, body, visitor), response, web.signal);
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      await route(request, response);
    } catch (error) {
      if (error instanceof Refusal) return void refuse(response, error.status, error.message, error.code);
      if (request.readableAborted) return void response.destroy();
      const message = logFailure(error);
      if (response.headersSent) response.destroy();
      else refuse(response, 500, message);
    }
  }
  async function close(): Promise<void> {
    await Promise.all([older.close(), newer?.close()]);
  }
  return Object.assign(handle, { close });
}
