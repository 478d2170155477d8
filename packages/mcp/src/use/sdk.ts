import type * as Current from "@modelcontextprotocol/client";
import type * as CurrentStdio from "@modelcontextprotocol/client/stdio";
import { checkLoaded, type Loaded, newestSdk } from "../sdk.ts";

/** What the SDK's two clients have in common. */
export type Client = Pick<
  Current.Client,
  "connect" | "close" | "transport" | "onerror" | "getServerCapabilities"
>;
type Options = { signal?: AbortSignal; timeout: number };

/** A client, and the requests whose form differs between the SDK's versions. */
export interface Speaker {
  client: Client;
  list(cursor: string | undefined, options: Options): Promise<object>;
  call(tool: Current.Tool, args: Record<string, unknown>, options: Options): Promise<object>;
  /** Asks for something harmless, to learn whether the server is there. */
  ping(options: Options): Promise<unknown>;
}

/** The client's side of the SDK, whichever version is installed. */
export interface ClientSdk {
  /** It speaks revision 2026-07-28. */
  isCurrent: boolean;
  /** With `probeMs` it first asks, for that long, whether the server speaks the new revision. */
  speaker(probeMs?: number): Speaker;
  /** The class of a JSON-RPC error. */
  RpcError: abstract new (
    ...args: never[]
  ) => Error & { code: number; data?: unknown };
  HttpTransport: typeof Current.StreamableHTTPClientTransport;
  StdioTransport: typeof CurrentStdio.StdioClientTransport;
}

const INFO = { name: "proviso", version: "1" };

export const loadClientSdk = (): Promise<ClientSdk> => newestSdk("client", current, older);

async function current(): Promise<Loaded<ClientSdk>> {
  try {
    const { Client, ProtocolError, StreamableHTTPClientTransport } = await import(
      "@modelcontextprotocol/client"
    );
    const { StdioClientTransport } = await import("@modelcontextprotocol/client/stdio");
    checkLoaded(Client, StdioClientTransport);
    const speaker = (timeoutMs?: number): Speaker => {
      const client = new Client(INFO, {
        versionNegotiation: timeoutMs ? { mode: "auto", probe: { timeoutMs } } : {},
      });
      return {
        client,
        list: (cursor, options) => client.request({ method: "tools/list", params: { cursor } }, options),
        // The SDK copies arguments into headers where the input schema says so. The output is checked by Proviso.
        call: ({ name, inputSchema }, args, options) =>
          client.callTool({ name, arguments: args }, { ...options, toolDefinition: { name, inputSchema } }),
        ping: (options) =>
          client.getProtocolEra() === "modern" ? client.discover(options) : client.ping(options),
      };
    };
    const transports = { HttpTransport: StreamableHTTPClientTransport, StdioTransport: StdioClientTransport };
    return { sdk: { isCurrent: true, speaker, RpcError: ProtocolError, ...transports } };
  } catch (cause) {
    return { cause };
  }
}

async function older(): Promise<Loaded<ClientSdk>> {
  try {
    const { Client } = await import("@modelcontextprotocol/sdk/client/index.js");
    const { StdioClientTransport } = await import("@modelcontextprotocol/sdk/client/stdio.js");
    const { StreamableHTTPClientTransport } = await import(
      "@modelcontextprotocol/sdk/client/streamableHttp.js"
    );
    const { McpError, ResultSchema } = await import("@modelcontextprotocol/sdk/types.js");
    checkLoaded(Client);
    const speaker = (): Speaker => {
      const client = new Client(INFO);
      return {
        client: client as unknown as Client,
        list: (cursor, options) =>
          client.request({ method: "tools/list", params: { cursor } }, ResultSchema, options),
        call: ({ name }, args, options) =>
          client.request({ method: "tools/call", params: { name, arguments: args } }, ResultSchema, options),
        ping: (options) => client.ping(options),
      };
    };
    // They take the same options as their successors, as far as Proviso uses them.
    const transports = {
      HttpTransport: StreamableHTTPClientTransport as unknown as ClientSdk["HttpTransport"],
      StdioTransport: StdioClientTransport as unknown as ClientSdk["StdioTransport"],
    };
    return { sdk: { isCurrent: false, speaker, RpcError: McpError, ...transports } };
  } catch (cause) {
    return { cause };
  }
}
