import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import type { ClientCapabilities } from "@modelcontextprotocol/sdk/types.js";
import { connectMcp, type HttpServeOptions, serveHttp } from "proviso/mcp";
import { onTestFinished } from "vitest";

/** Serves tools on loopback until the test ends. */
export async function served(tools: object, options: HttpServeOptions = {}) {
  const server = await serveHttp(tools, options);
  onTestFinished(server.close);
  return server;
}

/** The official 1.x client. It has listed the tools, so it checks results against their output schemas. */
export async function clientOf(url: string, capabilities: ClientCapabilities = {}) {
  const client = new Client({ name: "test", version: "1" }, { capabilities });
  onTestFinished(() => client.close());
  await client.connect(new StreamableHTTPClientTransport(new URL(url)));
  const { tools } = await client.listTools();
  const call = (name: string, args?: Record<string, unknown>, signal?: AbortSignal) =>
    client.callTool({ name, arguments: args }, undefined, { signal });
  return { client, tools, call };
}

/** Proviso's own client, until the test ends. */
export async function connect(...args: Parameters<typeof connectMcp>) {
  const tools = await connectMcp(...args);
  onTestFinished(tools.close);
  return tools;
}
