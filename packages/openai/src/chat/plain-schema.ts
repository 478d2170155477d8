import { given, isRecord, type JsonSchema, resolveRef } from "@proviso/core";
import { noted } from "@proviso/provider";
import { remembered } from "../schemas.ts";

/**
 * A tool's schema in the few keywords that Gemini accepts and Ollama passes on to its model. References are written
 * out, and whatever else constrains a value is put into its description.
 */
export const toPlainSchema = remembered((root) => ({
  properties: {},
  ...plain(root, { root, nodes: 0 }, [root]),
}));

/** Past this many nodes, references are no longer written out, as they could multiply without bound. */
const MAX_NODES = 1000;
const IN_WORDS =
  "enum const prefixItems patternProperties propertyNames not contains dependentRequired".split(" ");

interface Walk {
  root: JsonSchema;
  nodes: number;
}

/** `trail` holds the schemas that references have led through on the way here. */
function plain(node: JsonSchema | boolean | undefined, walk: Walk, trail: readonly JsonSchema[]): JsonSchema {
  if (!isRecord(node)) return {};
  walk.nodes++;
  const { $ref, allOf, ...rest }: JsonSchema = node;
  if ($ref !== undefined) {
    const target = resolveRef(walk.root, $ref) ?? {};
    // A recursive type is shown inside itself once, which is enough to see how it goes on.
    if (trail.filter((seen) => seen === target).length < 2 && walk.nodes < MAX_NODES) {
      return plain(merge(target, { ...rest, allOf }), walk, [...trail, target]);
    }
    const description = [rest.description, "(Nested further in the same way.)"].filter(Boolean).join(" ");
    return {
      type: target.type === "array" ? "array" : "object",
      ...(target.type === "array" && { items: {} }),
      description,
    };
  }
  if (allOf) {
    const parts = allOf.map((part) => plain(part, walk, trail));
    return parts.reduce(merge, plain(rest, walk, trail));
  }

  const values = "const" in rest ? [rest.const] : rest.enum;
  const types = rest.type ? [rest.type].flat() : [...new Set(values?.map(typeOf))];
  const union = rest.anyOf ?? rest.oneOf;
  const members =
    union && !rest.properties
      ? union.map((member) => plain({ type: rest.type, ...member }, walk, trail))
      : types.map((type) => typed(type, rest, values, (child) => plain(child, walk, trail)));
  const result = members.length > 1 ? { anyOf: members } : (members[0] ?? {});
  const isRecordType = isRecord(rest.additionalProperties) ? ["additionalProperties"] : [];
  const unsaid = IN_WORDS.filter((keyword) => keyword !== "const" || !result.enum);
  return noted(result, rest, [...unsaid, ...isRecordType, ...(rest.properties ? ["anyOf", "oneOf"] : [])]);
}

function typed(
  type: string,
  node: JsonSchema,
  values: readonly unknown[] | undefined,
  convert: (child: JsonSchema | boolean | undefined) => JsonSchema,
): JsonSchema {
  if (type === "array") {
    const { prefixItems, items } = node;
    return { type, items: convert(prefixItems ? { anyOf: distinct([...prefixItems, items]) } : items) };
  }
  if (type === "object" && node.properties) {
    const properties = Object.entries(node.properties).filter(([, property]) => property !== false);
    const required = node.required?.filter((name) => properties.some(([key]) => key === name));
    return {
      type,
      properties: Object.fromEntries(properties.map(([name, property]) => [name, convert(property)])),
      ...(required?.length && { required }),
    };
  }
  // Gemini takes only strings in an enum, and no empty one.
  const strings = type === "string" ? values?.filter((value) => typeof value === "string") : undefined;
  return strings?.length && !strings.includes("") ? { type, enum: strings } : { type };
}

function merge(first: JsonSchema, second: JsonSchema): JsonSchema {
  const properties = { ...first.properties, ...second.properties };
  const required = [...new Set([...(first.required ?? []), ...(second.required ?? [])])];
  return {
    ...first,
    ...given(second),
    ...((first.properties || second.properties) && { properties }),
    ...(required.length > 0 && { required }),
  };
}

function distinct(schemas: readonly unknown[]): JsonSchema[] {
  return [...new Map(schemas.filter(isRecord).map((schema) => [JSON.stringify(schema), schema])).values()];
}

function typeOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
}
