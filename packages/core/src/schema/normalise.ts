import { REVIVE } from "./extraction.ts";
import { type JsonSchema, mapSchema } from "./json-schema.ts";

/** A schema of any common draft as draft 2020-12, with every reference pointing into the root's `$defs`. */
export function normalise(schema: JsonSchema): JsonSchema {
  let refersToRoot = false;
  const {
    definitions,
    $defs,
    $id: _id,
    ...body
  } = mapSchema(schema, ({ $schema: _draft, ...node }) => {
    if (typeof node.$ref === "string") {
      node.$ref = node.$ref.replace(/^#\/definitions\//, "#/$defs/");
      if (/^#($|\/(?!\$defs\/))/.test(node.$ref)) {
        refersToRoot = true;
        node.$ref = `#/$defs/__root${node.$ref.slice(1)}`;
      }
    }
    if (!Array.isArray(node.items)) return node;
    const { items, additionalItems, ...rest } = node;
    return {
      ...rest,
      prefixItems: items,
      ...(additionalItems === undefined ? {} : { items: additionalItems }),
    } as JsonSchema;
  });
  const named = {
    ...(definitions as JsonSchema["$defs"]),
    ...$defs,
    ...(refersToRoot ? { __root: body } : {}),
  };
  return Object.keys(named).length > 0 ? { ...body, $defs: named } : body;
}

/** A schema as a model may see it. */
export function withoutMarks(schema: JsonSchema): JsonSchema {
  return mapSchema(schema, ({ [REVIVE]: _mark, ...node }) => node);
}

/** Whether providers take this schema as the root of a tool's input or a typed answer. */
export function isObjectRoot(schema: JsonSchema): boolean {
  return schema.type === "object" && !schema.anyOf && !schema.oneOf && !schema.allOf;
}

/** An object schema whose one property, `key`, has the given schema. */
export function wrapped(key: string, { $defs, ...schema }: JsonSchema): JsonSchema {
  const object = {
    type: "object",
    properties: { [key]: schema },
    required: [key],
    additionalProperties: false,
  };
  return $defs ? { ...object, $defs } : object;
}
