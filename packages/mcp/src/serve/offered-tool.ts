import type { CallToolResult, Tool as McpTool } from "@modelcontextprotocol/server";
import { isRecord, type JsonSchema, mapSchema, type Tool, type ToolResult } from "@proviso/core";

/** A tool in MCP's terms. */
export interface OfferedTool {
  listing: McpTool;
  /** A result's `structuredContent`, if the listing has an output schema. */
  structure?(json: unknown): Record<string, unknown>;
}

/** Tools as an MCP client sees them, by name. */
export function offeredTools(tools: ReadonlyMap<string, Tool>): Map<string, OfferedTool> {
  const offered = new Map<string, OfferedTool>();
  for (const [name, { spec, options, outputOptional, output: shape }] of tools) {
    const listing: McpTool = {
      name,
      description: spec.description,
      inputSchema: objectSchema(spec.inputSchema),
      annotations: {
        readOnlyHint: options.effect === "read",
        ...(options.idempotent && { idempotentHint: true }),
        ...(options.untrusted && { openWorldHint: true }),
      },
    };
    // Text needs no structure, and would only be sent twice.
    if (!spec.outputSchema || spec.outputSchema.type === "string") {
      offered.set(name, { listing });
      continue;
    }
    const output = portable(shape?.lenient() ?? spec.outputSchema);
    const isObject = output.type === "object" && !outputOptional;
    const { $defs, ...result } = output;
    const required = outputOptional ? [] : ["result"];
    listing.outputSchema = objectSchema(isObject ? output : { properties: { result }, required, $defs });
    offered.set(name, {
      listing,
      structure: (json) => (isObject && isRecord(json) ? json : { result: json }),
    });
  }
  return offered;
}

/** A call's result in MCP's terms. */
export function toMcpResult({ ok, text, json, files = [] }: ToolResult, tool?: OfferedTool): CallToolResult {
  const attached = files.map(({ mediaType: mimeType, data, name = "file.pdf" }) =>
    mimeType === "application/pdf"
      ? {
          type: "resource" as const,
          resource: { uri: `attachment:${encodeURIComponent(name)}`, mimeType, blob: data },
        }
      : { type: "image" as const, mimeType, data },
  );
  const content = [{ type: "text" as const, text }, ...attached];
  if (!ok) return { content, isError: true };
  return tool?.structure ? { content, structuredContent: tool.structure(json) } : { content };
}

/** MCP allows no `true` or `false` as the schema of a top-level property. */
function objectSchema({ properties = {}, required, ...schema }: JsonSchema): McpTool["inputSchema"] {
  const spelled = Object.entries(properties).map(([key, property]) => [
    key,
    isRecord(property) ? property : property ? {} : { not: {} },
  ]);
  return {
    ...schema,
    type: "object",
    properties: Object.fromEntries(spelled),
    required: required && [...required],
  };
}

/** The 1.x client checks results by draft-07, where the `items` of a tuple would apply to its first items too. */
function portable(schema: JsonSchema): JsonSchema {
  return mapSchema(schema, (node) => {
    const { items, ...tuple } = node;
    if (!node.prefixItems) return node;
    return items === false ? { ...tuple, maxItems: node.prefixItems.length } : tuple;
  });
}
