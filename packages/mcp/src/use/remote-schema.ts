import { type JsonSchema, mapSchema, shapeOf } from "@proviso/core";

/** A server's schema in a form that can be checked here. Throws if it is not valid even so. */
export async function usableSchema(schema: JsonSchema): Promise<JsonSchema> {
  const usable = mapSchema(schema, (original) => {
    const node = { ...original };
    // Servers in other languages write patterns that JavaScript cannot read. They check those themselves.
    if (typeof node.pattern === "string" && !isReadable(node.pattern)) delete node.pattern;
    // Draft 4 and OpenAPI put a flag beside the bound.
    for (const [flag, bound] of [
      ["exclusiveMinimum", "minimum"],
      ["exclusiveMaximum", "maximum"],
    ] as const) {
      if (node[flag] === true && bound in node) node[flag] = node[bound];
      else if (typeof node[flag] === "boolean") delete node[flag];
    }
    return node;
  });
  await shapeOf(usable).prepare();
  return usable;
}

/** In JSON Schema a `format` is only a note, and servers' own times often lack the zone that `date-time` asks for. */
export function withoutFormats(schema: JsonSchema): JsonSchema {
  return mapSchema(schema, ({ format: _format, ...node }) => node);
}

function isReadable(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}
