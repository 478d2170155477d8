import type * as Current from "@modelcontextprotocol/server";
import type * as CurrentStdio from "@modelcontextprotocol/server/stdio";
import { checkLoaded, type Loaded, newestSdk } from "../sdk.ts";

/** What the SDK's two servers have in common. */
export type Server = Pick<Current.Server, "connect" | "close" | "getClientCapabilities" | "elicitInput">;

/** A request, as either version of the SDK tells of it. */
export interface Asked {
  id: Current.RequestId;
  signal: AbortSignal;
  /** What the transport was given with the request. */
  authInfo?: Current.AuthInfo;
  /** In the new revision, what the client brings back when it repeats a call that asked it something. */
  round?: { state: unknown; responses?: Record<string, unknown> };
}

export interface Handlers {
  list(asked: Asked): Promise<Current.Tool[]>;
  call(
    name: string,
    args: unknown,
    asked: Asked,
  ): Promise<Current.CallToolResult | Current.InputRequiredResult>;
}

/** The server's side of the SDK, whichever version is installed. */
export interface ServerSdk {
  newServer(about: { name: string; version: string; instructions?: string }, handlers: Handlers): Server;
  HttpTransport: typeof Current.WebStandardStreamableHTTPServerTransport;
  StdioTransport: typeof CurrentStdio.StdioServerTransport;
  /** What serves revision 2026-07-28. The 1.x SDK has none of it. */
  current?: Pick<typeof Current, "createMcpHandler" | "isLegacyRequest"> &
    Pick<typeof CurrentStdio, "serveStdio">;
}

const capabilities = { tools: {} };

export const loadServerSdk = (): Promise<ServerSdk> => newestSdk("server", current, older);

async function current(): Promise<Loaded<ServerSdk>> {
  try {
    const { Server, WebStandardStreamableHTTPServerTransport, createMcpHandler, isLegacyRequest } =
      await import("@modelcontextprotocol/server");
    const { StdioServerTransport, serveStdio } = await import("@modelcontextprotocol/server/stdio");
    checkLoaded(Server, serveStdio);
    const newServer: ServerSdk["newServer"] = ({ instructions, ...info }, { list, call }) => {
      const server = new Server(info, { capabilities, instructions });
      const asked = ({ mcpReq, http }: Current.ServerContext): Asked => ({
        id: mcpReq.id,
        signal: mcpReq.signal,
        authInfo: http?.authInfo,
        // Revisions are dates, so they sort as text.
        ...((server.getNegotiatedProtocolVersion() ?? "") >= "2026-07-28" && {
          round: { state: mcpReq.requestState(), responses: mcpReq.inputResponses },
        }),
      });
      server.setRequestHandler("tools/list", async (_request, context) => ({
        tools: await list(asked(context)),
      }));
      server.setRequestHandler("tools/call", ({ params }, context) =>
        call(params.name, params.arguments, asked(context)),
      );
      return server;
    };
    const transports = {
      HttpTransport: WebStandardStreamableHTTPServerTransport,
      StdioTransport: StdioServerTransport,
    };
    return { sdk: { newServer, ...transports, current: { createMcpHandler, isLegacyRequest, serveStdio } } };
  } catch (cause) {
    return { cause };
  }
}

async function older(): Promise<Loaded<ServerSdk>> {
  try {
    const { Server } = await import("@modelcontextprotocol/sdk/server/index.js");
    const { StdioServerTransport } = await import("@modelcontextprotocol/sdk/server/stdio.js");
    const { WebStandardStreamableHTTPServerTransport } = await import(
      "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js"
    );
    const { CallToolRequestSchema, ListToolsRequestSchema } = await import(
      "@modelcontextprotocol/sdk/types.js"
    );
    checkLoaded(Server);
    const newServer: ServerSdk["newServer"] = ({ instructions, ...info }, { list, call }) => {
      const server = new Server(info, { capabilities, instructions });
      server.setRequestHandler(
        ListToolsRequestSchema,
        async (_request, { requestId: id, signal, authInfo }) => ({
          tools: await list({ id, signal, authInfo }),
        }),
      );
      server.setRequestHandler(CallToolRequestSchema, ({ params }, { requestId: id, signal, authInfo }) =>
        call(params.name, params.arguments, { id, signal, authInfo }),
      );
      return server as unknown as Server;
    };
    // They take the same options as their successors, as far as Proviso uses them.
    const transports = {
      HttpTransport: WebStandardStreamableHTTPServerTransport as unknown as ServerSdk["HttpTransport"],
      StdioTransport: StdioServerTransport as unknown as ServerSdk["StdioTransport"],
    };
    return { sdk: { newServer, ...transports } };
  } catch (cause) {
    return { cause };
  }
}
