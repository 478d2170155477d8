import { isRecord } from "../base/type-guards.ts";

/** JSON Schema, draft 2020-12. The keywords that Proviso reads are typed; others pass through. */
export interface JsonSchema {
  type?: string | readonly string[];
  description?: string;
  default?: unknown;
  enum?: readonly unknown[];
  const?: unknown;
  format?: string;
  properties?: Readonly<Record<string, JsonSchema | boolean>>;
  patternProperties?: Readonly<Record<string, JsonSchema | boolean>>;
  additionalProperties?: JsonSchema | boolean;
  required?: readonly string[];
  items?: JsonSchema | boolean;
  prefixItems?: readonly (JsonSchema | boolean)[];
  anyOf?: readonly JsonSchema[];
  oneOf?: readonly JsonSchema[];
  allOf?: readonly JsonSchema[];
  $ref?: string;
  $defs?: Readonly<Record<string, JsonSchema>>;
  [keyword: string]: unknown;
}

const ONE_SCHEMA = new Set([
  "additionalProperties",
  "additionalItems",
  "contains",
  "else",
  "if",
  "items",
  "not",
  "propertyNames",
  "then",
  "unevaluatedItems",
  "unevaluatedProperties",
]);
const SCHEMA_LIST = new Set(["allOf", "anyOf", "oneOf", "prefixItems", "items"]);
const SCHEMA_MAP = new Set(["$defs", "definitions", "dependentSchemas", "patternProperties", "properties"]);

/** The property keys that every provider takes. */
export const PROPERTY_KEY = /^[\w.-]{1,64}$/;

/** A pattern that matches just this text, with the `u` flag too. */
export function literalPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Sets a property whose name came from outside, where assigning `__proto__` would change the prototype. */
export function put(record: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A copy of `schema` with `change` applied to every subschema, innermost first. Data keywords are left alone. */
export function mapSchema(schema: JsonSchema, change: (node: JsonSchema) => JsonSchema): JsonSchema {
  const visit = (child: unknown) => (isRecord(child) ? mapSchema(child, change) : child);
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (SCHEMA_LIST.has(keyword) && Array.isArray(value)) return [keyword, value.map(visit)];
    if (ONE_SCHEMA.has(keyword)) return [keyword, visit(value)];
    if (SCHEMA_MAP.has(keyword) && isRecord(value)) {
      return [keyword, Object.fromEntries(Object.entries(value).map(([key, child]) => [key, visit(child)]))];
    }
    return [keyword, value];
  });
  return change(Object.fromEntries(entries));
}

/** The subschema that a local `$ref` points to. */
export function resolveRef(root: JsonSchema, ref: string): JsonSchema | undefined {
  const node = ref.startsWith("#") ? pointedTo(root, ref.slice(1)) : undefined;
  return isRecord(node) ? node : undefined;
}

/** What a JSON pointer leads to. */
export function pointedTo(document: unknown, pointer: string): unknown {
  if (pointer !== "" && !pointer.startsWith("/")) return undefined;
  let node = document;
  for (const segment of pointer.split("/").slice(1)) {
    const key = decodeURIComponent(segment).replaceAll("~1", "/").replaceAll("~0", "~");
    node = Object.hasOwn(Object(node), key) ? Object(node)[key] : undefined;
  }
  return node;
}
