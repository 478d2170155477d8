import { Client, type ClientOptions, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { onTestFinished } from "vitest";

interface Options extends ClientOptions {
  name?: string;
  headers?: Record<string, string>;
}

/** The official 2.x client, which unless told otherwise speaks only revision 2026-07-28. */
export async function currentClientOf(url: string, { name = "test", headers, ...options }: Options = {}) {
  const client = new Client(
    { name, version: "1" },
    { versionNegotiation: { mode: { pin: "2026-07-28" } }, ...options },
  );
  onTestFinished(() => client.close());
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
  const { tools } = await client.listTools();
  const call = (name: string, args?: Record<string, unknown>, signal?: AbortSignal) =>
    client.callTool({ name, arguments: args }, { signal });
  /** The text of a call's result. */
  const said = async (...args: Parameters<typeof call>) => Object((await call(...args)).content[0]).text;
  return { client, tools, call, said };
}
