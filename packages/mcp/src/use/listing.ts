import type { Tool } from "@modelcontextprotocol/client";
import { isRecord } from "@proviso/core";
import { unmarked } from "../long-integers.ts";

/** The tools in a server's list that can be called. Each is read alone, so that an odd one spoils no other. */
export function listedTools(entries: readonly unknown[], label: string): Tool[] {
  const tools = new Map<string, Tool>();
  for (const entry of unmarked(entries, Number)) {
    if (!isRecord(entry) || typeof entry.name !== "string") {
      process.emitWarning(`The ${label} lists a tool with no name, which is left out.`, "ProvisoWarning");
      continue;
    }
    // A tool that must run as an MCP task cannot be called plainly.
    if (Object(entry.execution).taskSupport === "required") continue;
    const { name, inputSchema, outputSchema } = entry;
    const description = [entry.description, entry.title].find(
      (text) => typeof text === "string" && text.trim(),
    );
    tools.set(name, {
      name,
      description: (description as string | undefined)?.trim(),
      annotations: { readOnlyHint: Object(entry.annotations).readOnlyHint === true },
      // Arguments are always an object, so many servers do not say so.
      inputSchema: { type: "object", ...(isRecord(inputSchema) && withoutNulls(inputSchema)) },
      ...(isRecord(outputSchema) &&
        Object.keys(outputSchema).length > 0 && { outputSchema: withoutNulls(outputSchema) }),
    });
  }
  return [...tools.values()];
}

/** Servers in languages with no `undefined` write `required: null`. */
function withoutNulls(schema: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== null));
}
