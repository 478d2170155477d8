import { misconfigured } from "../base/errors.ts";
import { nearest } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { withUsedDefinitions } from "./definitions.ts";
import { ON_REQUEST } from "./extraction.ts";
import { type JsonSchema, mapSchema, resolveRef } from "./json-schema.ts";
import type { Subschema } from "./keywords.ts";
import { propertySchema } from "./validator.ts";

/** What is asked for at one place: all of it, the paths that go on from it, or both. */
interface Paths {
  isWhole: boolean;
  further: Map<string, Paths>;
}

/**
 * A result's schema with only the given paths, such as `lines.sku`. A path goes through lists and unions. Throws for
 * one that the schema does not have.
 * @param where Names the tool in that error.
 */
export function narrow(root: JsonSchema, paths: readonly string[], where: string): JsonSchema {
  const { $defs, ...top } = root;
  const found = new Set<string>();
  /** The names that could have been written, by the path before them. */
  const offered = new Map<string, string[]>();

  function keep(schema: Subschema, wanted: Paths, at: string, refs: readonly string[] = []): JsonSchema {
    const { $ref, ...node } = isRecord(schema) ? schema : {};
    // A list of itself, as in a type for any JSON, has no end to follow.
    if ($ref)
      return keep(refs.includes($ref) ? {} : { ...resolveRef(root, $ref), ...node }, wanted, at, [
        ...refs,
        $ref,
      ]);
    const inner = (part: Subschema) => keep(part, wanted, at, refs);
    const { anyOf = node.oneOf, oneOf: _oneOf, ...rest } = node;
    if (anyOf) return { ...rest, anyOf: anyOf.map(inner) };
    if (node.allOf) return { ...node, allOf: node.allOf.map(inner) };
    const types = [node.type ?? []].flat();
    if (types.includes("array")) {
      const prefixItems = node.prefixItems?.map(inner);
      return {
        ...node,
        ...(prefixItems && { prefixItems }),
        ...(node.items !== false && { items: inner(node.items) }),
      };
    }
    if (types.length > 0 && !types.includes("object")) return node;

    offered.set(at, [...(offered.get(at) ?? []), ...Object.keys(node.properties ?? {})]);
    const declared = wanted.isWhole ? (whole(node) as JsonSchema).properties : undefined;
    const named = [...wanted.further].flatMap(([key, next]): [string, JsonSchema | boolean][] => {
      // Where the type does not say what there is, any name may be right.
      const property = propertySchema(node, key) ?? (node.properties ? false : {});
      if (property === false) return [];
      found.add(at + key);
      return [[key, next.further.size === 0 ? whole(property) : keep(property, next, `${at}${key}.`)]];
    });
    const properties = { ...declared, ...Object.fromEntries(named) };
    if (wanted.isWhole) return { ...node, properties };
    const required = node.required?.filter((key) => wanted.further.has(key)) ?? [];
    const { patternProperties: _patterns, required: _required, minProperties: _least, ...others } = node;
    const object = {
      ...others,
      properties,
      ...(required.length > 0 && { required }),
      additionalProperties: false,
    };
    return types.length > 0 ? object : { ...object, items: object };
  }

  const narrowed = keep(top, treeOf(paths), "");
  for (const path of paths) {
    const keys = path.split(".");
    const wrong = keys.findIndex((_, index) => !found.has(keys.slice(0, index + 1).join(".")));
    if (wrong < 0) continue;
    const before = keys
      .slice(0, wrong)
      .map((key) => `${key}.`)
      .join("");
    const names = nearest(keys[wrong] ?? "", [...new Set(offered.get(before))]).slice(0, 10);
    const advice =
      names.length > 0 ? `It has ${names.map((name) => before + name).join(", ")}.` : "Shorten the path.";
    throw misconfigured(`${where}: show has "${path}", which the return type does not. ${advice}`);
  }
  const definitions = Object.entries($defs ?? {}).map(([name, each]) => [name, whole(each)]);
  return withUsedDefinitions({ ...narrowed, $defs: Object.fromEntries(definitions) });
}

/** A part that is shown whole, less what has to be asked for by name. */
function whole(schema: JsonSchema | boolean): JsonSchema | boolean {
  if (!isRecord(schema)) return schema;
  return mapSchema(schema, (node) => {
    const kept = Object.entries(node.properties ?? {}).filter(
      ([, each]) => !(isRecord(each) && ON_REQUEST in each),
    );
    return node.properties ? { ...node, properties: Object.fromEntries(kept) } : node;
  });
}

function treeOf(paths: readonly string[]): Paths {
  const tree: Paths = { isWhole: false, further: new Map() };
  for (const path of paths) {
    let place = tree;
    for (const key of path.split(".")) {
      const next = place.further.get(key) ?? { isWhole: false, further: new Map() };
      place.further.set(key, next);
      place = next;
    }
    place.isWhole = true;
  }
  return tree;
}
