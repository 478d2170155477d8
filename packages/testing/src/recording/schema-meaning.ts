import { isRecord, type JsonSchema, resolveRef } from "@proviso/core";
import { hashOf } from "./exchange.ts";

/** A recursive schema is followed to this depth, so that it does not matter where its cycle was cut. */
const DEPTH = 48;
const ONE_SCHEMA =
  /^(additionalProperties|contains|else|if|items|not|propertyNames|then|unevaluated(Items|Properties))$/;
const SCHEMA_MAP = /^(dependentSchemas|patternProperties|properties)$/;
const ONLY_LAYOUT = /^(\$defs|definitions|\$schema|\$id)$/;
/** What these keywords mean when they are left out. */
const IMPLIED = { required: [], properties: {}, additionalProperties: true };

/** A hash that is the same for schemas that differ only in layout: references, the order of sets, and synonyms. */
export function meaningOf(root: JsonSchema): string {
  const known = new Map<unknown, string[]>();

  function visit(node: unknown, depth: number): string {
    if (!isRecord(node)) return hashOf(node === true ? {} : (node ?? null));
    if (depth === DEPTH) return "";
    const byDepth = known.get(node) ?? [];
    known.set(node, byDepth);
    byDepth[depth] ??= hashOf(keywordsOf(node, (child) => visit(child, depth + 1)));
    return byDepth[depth];
  }

  function keywordsOf(node: JsonSchema, visit: (child: unknown) => string): object {
    const { const: only, ...rest } = dereferenced(node, root);
    const schema = only === undefined ? rest : { ...rest, enum: [only] };
    const kept = Object.entries(schema).filter(
      ([keyword, value]) =>
        !ONLY_LAYOUT.test(keyword) &&
        !(Object.hasOwn(IMPLIED, keyword) && hashOf(value) === hashOf(Reflect.get(IMPLIED, keyword))),
    );
    const entries = kept.map(([keyword, value]) => {
      if (ONE_SCHEMA.test(keyword)) return [keyword, visit(value)];
      if (SCHEMA_MAP.test(keyword) && isRecord(value))
        return [
          keyword,
          Object.fromEntries(Object.entries(value).map(([key, child]) => [key, visit(child)])),
        ];
      if (!Array.isArray(value)) return [keyword, value];
      if (keyword === "prefixItems") return [keyword, value.map(visit)];
      if (/^(all|any|one)Of$/.test(keyword)) return [keyword, value.map(visit).sort()];
      if (keyword === "type" && value.length === 1) return [keyword, value[0]];
      if (keyword === "type" && !schema.anyOf) return ["anyOf", value.map((type) => visit({ type })).sort()];
      return [keyword, /^(required|enum|type)$/.test(keyword) ? value.map(hashOf).sort() : value];
    });
    return Object.fromEntries(entries);
  }

  return visit(root, 0);
}

/** A node with what it refers to in place of its `$ref`. Its own keywords, such as a description, stay. */
function dereferenced(node: JsonSchema, root: JsonSchema): JsonSchema {
  const followed = new Set<string>();
  let merged = node;
  while (typeof merged.$ref === "string" && !followed.has(merged.$ref)) {
    const { $ref, ...own } = merged;
    const target = resolveRef(root, $ref);
    if (!target) break;
    followed.add($ref);
    merged = { ...target, ...own };
  }
  return merged;
}
