import { given, milliseconds, misconfigured, nearest, type Toolset, toolset } from "@proviso/core";
import { Link } from "./link.ts";
import { listedTools } from "./listing.ts";
import { type ConnectOptions, checkConnection, type HttpServer, type StdioServer } from "./options.ts";
import { remoteTool } from "./remote-tool.ts";

/** An MCP server's tools, for a step or for your own loop. */
export interface McpToolset extends Toolset {
  /** Ends the connection, and a server that was started for it. Until then the process stays alive. */
  close(): Promise<void>;
}

const MAX_NAME = 64;

/**
 * Connects to an MCP server, and gives its tools. Their results count as untrusted.
 * @example
 * const files = await connectMcp({ command: "mcp-server-filesystem", args: ["./notes"] }, { prefix: "fs_" });
 * await step("Tidy my notes.", { tools: [files] });
 * await files.close();
 */
export async function connectMcp(
  server: StdioServer | HttpServer,
  options: ConnectOptions = {},
): Promise<McpToolset> {
  const target = given(server) as typeof server;
  checkConnection(target, options);
  const { only, except = [], prefix, bind, tools = {}, connectTimeout = "1m" } = options;
  const link = await Link.to(target, milliseconds(connectTimeout));
  try {
    const listed = listedTools(await link.open(), link.label);
    const names = listed.map(({ name }) => name);
    const own = new Map(Object.entries(tools));
    // A contract on a misspelt name would guard nothing.
    const stray = [...(only ?? []), ...except, ...own.keys()].find((name) => !names.includes(name));
    if (stray !== undefined)
      throw misconfigured(
        `The ${link.label} has no tool "${stray}". It has ${nearest(stray, names).join(", ")}.`,
      );

    const chosen = listed.filter(({ name }) => (only?.includes(name) ?? true) && !except.includes(name));
    const rename = renamer(names, MAX_NAME - (prefix?.length ?? 0));
    const defined = await Promise.all(
      chosen.map((tool) => remoteTool(link, tool, rename(tool.name), own.get(tool.name) ?? {})),
    );
    return Object.assign(toolset(defined, { prefix, bind }), { close: () => link.close() });
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** MCP allows names that providers refuse, such as `files.read`. Each of those gets a distinct one that they take. */
function renamer(names: string[], room: number): (name: string) => string {
  const taken = new Set(names);
  return (name) => {
    const base = name.replace(/[^\w-]/g, "_").slice(0, room) || "tool";
    if (base === name) return name;
    let safe = base;
    for (let count = 2; taken.has(safe); count++)
      safe = `${base.slice(0, room - `_${count}`.length)}_${count}`;
    taken.add(safe);
    return safe;
  };
}
