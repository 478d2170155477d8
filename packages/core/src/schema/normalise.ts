import { REVIVE, UNTRUSTED } from "./extraction.ts";
import { type JsonSchema, mapSchema } from "./json-schema.ts";

// This is matched against JSON text, where a quote within a string is escaped and so cannot start a match.
const MAY_NEED_REWRITING = /"(\$schema|\$id|\$ref|\$defs|definitions)":|"items":\[/;

/** A copy of a schema of any common draft as draft 2020-12, with every reference pointing into the root's `$defs`. */
export function normalise(given: JsonSchema): JsonSchema {
  const text = JSON.stringify(given);
  const schema: JsonSchema = JSON.parse(text);
  if (!MAY_NEED_REWRITING.test(text)) return schema;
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

/** A deep copy of a schema as a model may see it. `onMark` is called for each mark that is left out. */
export function withoutMarks<T extends object>(json: T, onMark: () => void): T {
  const copy = (Array.isArray(json) ? json.slice() : { ...json }) as Record<string, unknown>;
  for (const key of Object.keys(copy)) {
    const child = copy[key];
    if (typeof child === "object" && child !== null) copy[key] = withoutMarks(child, onMark);
    else if (typeof child === "string" && key.startsWith(REVIVE)) {
      onMark();
      delete copy[key];
    } else if (key === UNTRUSTED) delete copy[key];
  }
  return copy as T;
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
