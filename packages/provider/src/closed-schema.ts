import { isRecord, type JsonSchema, resolveRef } from "@proviso/core";

/** What one provider's constrained decoding can follow. A limit that is left out does not apply. */
interface Grammar {
  formats: readonly string[];
  maxDepth: number;
  maxOptionals?: number;
  maxUnions?: number;
  maxEnumValues?: number;
  /** Characters that no string in an enum may hold. */
  refusedInEnums?: RegExp;
  /** Whether every property must be present. An optional one is then null, which argument repair undoes. */
  allRequired?: boolean;
}

// References are written out in full, which could otherwise grow without bound.
const MAX_NODES = 400;

/** Constraints that grammars refuse, or take only in part. The model is told of them, and the loop checks them. */
const DESCRIBED =
  `minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength pattern format
  minItems maxItems uniqueItems minProperties maxProperties default`.split(/\s+/);
/** Keywords that shape the value in a way that a grammar cannot follow. */
const UNSUPPORTED = `allOf not if prefixItems contains patternProperties propertyNames dependentSchemas
  dependentRequired dependencies $dynamicRef`.split(/\s+/);

class BeyondLimits extends Error {}

interface Walk {
  grammar: Grammar;
  root: JsonSchema;
  nodes: number;
  optionals: number;
  unions: number;
  enumValues: number;
}

/** A function that gives an object schema in the subset that `grammar` follows, or undefined if it may not fit. */
export function closedSchemas(grammar: Grammar): (schema: JsonSchema) => JsonSchema | undefined {
  const known = new WeakMap<JsonSchema, JsonSchema | undefined>();
  return (schema) => {
    if (!known.has(schema)) known.set(schema, convertRoot(schema, grammar));
    return known.get(schema);
  };
}

/** `result` with the description of `node`, and in words the constraints of `node` that it lacks. */
export function noted(result: JsonSchema, node: JsonSchema, more: readonly string[] = []): JsonSchema {
  const notes = [...DESCRIBED, ...more]
    .filter((keyword) => keyword in node && !(keyword in result))
    .map((keyword) => `${keyword}: ${JSON.stringify(node[keyword])}`);
  const description = [node.description, notes.length > 0 && `(${notes.join(", ")})`]
    .filter(Boolean)
    .join(" ");
  return description ? { ...result, description } : result;
}

function convertRoot(root: JsonSchema, grammar: Grammar): JsonSchema | undefined {
  const { maxOptionals = Infinity, maxUnions = Infinity, maxEnumValues = Infinity } = grammar;
  const walk: Walk = { grammar, root, nodes: 0, optionals: 0, unions: 0, enumValues: 0 };
  try {
    const result = convert(root, walk, 0);
    const fits =
      walk.optionals <= maxOptionals && walk.unions <= maxUnions && walk.enumValues <= maxEnumValues;
    return fits && result.type === "object" ? result : undefined;
  } catch (error) {
    if (error instanceof BeyondLimits) return undefined;
    throw error;
  }
}

function convert(node: JsonSchema | boolean | undefined, walk: Walk, depth: number): JsonSchema {
  // A recursive schema ends here too, since following it never reaches a leaf.
  if (!isRecord(node) || depth > walk.grammar.maxDepth || ++walk.nodes > MAX_NODES) throw new BeyondLimits();
  if (UNSUPPORTED.some((keyword) => keyword in node)) throw new BeyondLimits();
  if (node.$ref !== undefined) {
    const { $ref, ...siblings } = node;
    const target = resolveRef(walk.root, $ref);
    if (!target || siblings.properties || siblings.items) throw new BeyondLimits();
    return convert({ ...target, ...siblings }, walk, depth + 1);
  }
  const result = node.anyOf || node.oneOf ? convertUnion(node, walk, depth) : convertTyped(node, walk, depth);
  return noted(result, node);
}

function convertUnion(node: JsonSchema, walk: Walk, depth: number): JsonSchema {
  if ((node.anyOf && node.oneOf) || node.properties || node.items) throw new BeyondLimits();
  walk.unions++;
  return { anyOf: (node.anyOf ?? node.oneOf)?.map((member) => convert(member, walk, depth + 1)) };
}

function convertTyped(node: JsonSchema, walk: Walk, depth: number): JsonSchema {
  const values = "const" in node ? [node.const] : node.enum;
  const isRefused = (value: unknown) =>
    typeof value === "string" ? walk.grammar.refusedInEnums?.test(value) : typeOf(value) === "object";
  if (values?.some(isRefused)) throw new BeyondLimits();
  walk.enumValues += values?.length ?? 0;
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
  return type === "string" && walk.grammar.formats.includes(node.format ?? "")
    ? { type, format: node.format }
    : { type };
}

function convertObject(node: JsonSchema, walk: Walk, depth: number): JsonSchema {
  const { properties = {}, required = [], additionalProperties } = node;
  const names = Object.keys(properties);
  // Closing an object that is meant to hold other keys would silently lose them.
  const open = additionalProperties === undefined ? names.length === 0 : additionalProperties !== false;
  if (open || required.some((name) => !names.includes(name))) throw new BeyondLimits();
  if (names.some((name) => !/^[\w.-]{1,64}$/.test(name))) throw new BeyondLimits();
  walk.optionals += names.filter((name) => !required.includes(name)).length;
  const { allRequired } = walk.grammar;
  const entries = names.map((name) => {
    const property = convert(properties[name], walk, depth + 1);
    return [name, allRequired && !required.includes(name) ? orNull(property) : property];
  });
  return {
    type: "object",
    properties: Object.fromEntries(entries),
    required: allRequired ? names : required,
    additionalProperties: false,
  };
}

function orNull({ description, ...schema }: JsonSchema): JsonSchema {
  // Where null is a value of its own, as in an update that clears a field, it cannot also stand for absence.
  if (takesNull(schema)) throw new BeyondLimits();
  return { anyOf: [...(schema.anyOf ?? [schema]), { type: "null" }], ...(description && { description }) };
}

function takesNull({ type, anyOf = [] }: JsonSchema): boolean {
  return type === "null" || anyOf.some(takesNull);
}

function typeOf(value: unknown): string {
  return value === null ? "null" : typeof value;
}
