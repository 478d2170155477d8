import { isRecord, type JsonSchema, resolveRef } from "@proviso/core";

// The documented limits are 24 and 16, but schemas of just that size have been refused as too complex.
const MAX_OPTIONALS = 12;
const MAX_UNIONS = 8;
// References are written out in full, which could otherwise grow without bound.
const MAX_NODES = 400;
const MAX_DEPTH = 12;

const FORMATS = new Set("date-time time date duration email hostname uri ipv4 ipv6 uuid".split(" "));
/** Constraints that the API refuses, or takes only in part. The model is told of them, and the loop checks them. */
const DESCRIBED =
  `minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern format
  minItems maxItems uniqueItems minProperties maxProperties default`.split(/\s+/);
/** Keywords that shape the value in a way that the API's grammar cannot follow. */
const UNSUPPORTED = `allOf not if prefixItems contains patternProperties propertyNames dependentSchemas
  dependentRequired dependencies $dynamicRef`.split(/\s+/);

class BeyondLimits extends Error {}

interface Walk {
  root: JsonSchema;
  nodes: number;
  optionals: number;
  unions: number;
}

const known = new WeakMap<JsonSchema, JsonSchema | undefined>();

/** `schema` in the subset that structured output takes, or undefined if it may not fit. */
export function toOutputSchema(schema: JsonSchema): JsonSchema | undefined {
  if (!known.has(schema)) known.set(schema, convertRoot(schema));
  return known.get(schema);
}

function convertRoot(root: JsonSchema): JsonSchema | undefined {
  const walk: Walk = { root, nodes: 0, optionals: 0, unions: 0 };
  try {
    const result = convert(root, walk, 0);
    return result.type === "object" && walk.optionals <= MAX_OPTIONALS && walk.unions <= MAX_UNIONS
      ? result
      : undefined;
  } catch (error) {
    if (error instanceof BeyondLimits) return undefined;
    throw error;
  }
}

function convert(node: JsonSchema | boolean | undefined, walk: Walk, depth: number): JsonSchema {
  // A recursive schema ends here too, since following it never reaches a leaf.
  if (!isRecord(node) || depth > MAX_DEPTH || ++walk.nodes > MAX_NODES) throw new BeyondLimits();
  if (UNSUPPORTED.some((keyword) => keyword in node)) throw new BeyondLimits();
  if (node.$ref !== undefined) {
    const { $ref, ...siblings } = node;
    const target = resolveRef(walk.root, $ref);
    if (!target || siblings.properties || siblings.items) throw new BeyondLimits();
    return convert({ ...target, ...siblings }, walk, depth + 1);
  }
  const result = node.anyOf || node.oneOf ? convertUnion(node, walk, depth) : convertTyped(node, walk, depth);
  const notes = DESCRIBED.filter((keyword) => keyword in node && !(keyword in result)).map(
    (keyword) => `${keyword}: ${JSON.stringify(node[keyword])}`,
  );
  const description = [node.description, notes.length > 0 && `(${notes.join(", ")})`]
    .filter(Boolean)
    .join(" ");
  return description ? { ...result, description } : result;
}

function convertUnion(node: JsonSchema, walk: Walk, depth: number): JsonSchema {
  if ((node.anyOf && node.oneOf) || node.properties || node.items) throw new BeyondLimits();
  walk.unions++;
  return { anyOf: (node.anyOf ?? node.oneOf)?.map((member) => convert(member, walk, depth + 1)) };
}

function convertTyped(node: JsonSchema, walk: Walk, depth: number): JsonSchema {
  const values = "const" in node ? [node.const] : node.enum;
  if (values?.some((value) => typeof value === "object" && value !== null)) throw new BeyondLimits();
  const types = node.type ? [node.type].flat() : [...new Set(values?.map(typeOf))];
  if (types.length === 0) throw new BeyondLimits();
  if (types.length > 1) {
    walk.unions++;
    const members = types.flatMap((type) => {
      const own = values?.filter((value) => typeOf(value) === (type === "integer" ? "number" : type));
      return own?.length === 0 ? [] : [convertSingle(type, node, own, walk, depth)];
    });
    return { anyOf: members };
  }
  return convertSingle(String(types[0]), node, values, walk, depth);
}

function convertSingle(
  type: string,
  node: JsonSchema,
  values: readonly unknown[] | undefined,
  walk: Walk,
  depth: number,
): JsonSchema {
  if (type === "null") return { type };
  if (values) return { type, enum: values };
  if (type === "object") return convertObject(node, walk, depth);
  if (type === "array") {
    return { type, items: convert(node.items, walk, depth + 1), ...(node.minItems === 1 && { minItems: 1 }) };
  }
  return type === "string" && FORMATS.has(node.format ?? "") ? { type, format: node.format } : { type };
}

function convertObject(node: JsonSchema, walk: Walk, depth: number): JsonSchema {
  const { properties = {}, required = [], additionalProperties } = node;
  const names = Object.keys(properties);
  // Closing an object that is meant to hold other keys would silently lose them.
  const open = additionalProperties === undefined ? names.length === 0 : additionalProperties !== false;
  if (open || required.some((name) => !names.includes(name))) throw new BeyondLimits();
  if (names.some((name) => !/^[\w.-]{1,64}$/.test(name))) throw new BeyondLimits();
  walk.optionals += names.filter((name) => !required.includes(name)).length;
  return {
    type: "object",
    properties: Object.fromEntries(names.map((name) => [name, convert(properties[name], walk, depth + 1)])),
    required,
    additionalProperties: false,
  };
}

function typeOf(value: unknown): string {
  return value === null ? "null" : typeof value;
}
