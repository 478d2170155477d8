import { type JsonSchema, mapSchema } from "./json-schema.ts";

const PREFIX = "#/$defs/";

/** A schema of at most this many characters is left as it is: models read an inlined type best, and it is in cache keys. */
const LARGE = 8000;
/** A part that is shorter than this is not worth a name. */
const WORTH_NAMING = 120;

/** `schema` without the definitions that nothing in it refers to. */
export function withUsedDefinitions({ $defs = {}, ...root }: JsonSchema): JsonSchema {
  const used = new Set<string>();
  const visit = (schema: JsonSchema) =>
    mapSchema(schema, (node) => {
      if (node.$ref?.startsWith(PREFIX)) used.add(node.$ref.split("/")[2] ?? "");
      return node;
    });
  if (Object.keys($defs).length > 0) visit(root);
  // A set's iterator also meets what is added on the way.
  for (const name of used) visit($defs[name] ?? {});
  const kept = Object.entries($defs).filter(([name]) => used.has(name));
  return kept.length > 0 ? { ...root, $defs: Object.fromEntries(kept) } : root;
}

/** A schema made from types, in which, if it is large, each object or enum that recurs is written once. */
export function compact(schema: JsonSchema): JsonSchema {
  if (JSON.stringify(schema).length <= LARGE) return schema;
  const { $defs: given = {}, ...root } = schema;

  // First every such part becomes a definition, so that equal parts are known by their text, and counted once each.
  const parts = new Map<string, { schema: JsonSchema; uses: number; hint?: string; name?: string }>();
  const ids = new Map<string, string>();
  const count = (node: JsonSchema) =>
    mapSchema(node, (each) => {
      const part = parts.get(each.$ref ?? "");
      if (part) part.uses++;
      for (const [key, child] of Object.entries(each.properties ?? {})) {
        const named = parts.get(/"\$ref":"(part \d+)"/.exec(JSON.stringify(child))?.[1] ?? "");
        if (named) named.hint ??= key;
      }
      return each;
    });
  const split = (top: JsonSchema) => {
    const marked = { ...top, [TOP]: true };
    const { [TOP]: _top, ...result } = mapSchema(marked, (node) => {
      if (TOP in node || !(node.properties || node.enum)) return node;
      const { description, default: value, ...body } = node;
      const text = JSON.stringify(body);
      if (text.length < WORTH_NAMING) return node;
      let id = ids.get(text);
      if (!id) {
        id = `part ${ids.size}`;
        ids.set(text, id);
        count(body);
        parts.set(id, { schema: body, uses: 0 });
      }
      return {
        $ref: id,
        ...(description !== undefined && { description }),
        ...(value !== undefined && { default: value }),
      };
    });
    return count(result);
  };
  const [top = {}, ...definitions] = [root, ...Object.values(given)].map(split);

  const names = new Set(Object.keys(given));
  const added: [string, JsonSchema][] = [];
  const join = (node: JsonSchema): JsonSchema =>
    mapSchema(node, (each) => {
      const { $ref = "", ...beside } = each;
      const part = parts.get($ref);
      if (!part) return each;
      if (part.uses < 2) return { ...join(part.schema), ...beside };
      if (part.name === undefined) {
        const stem = part.hint?.replace(/\W/g, "").replace(/^./, (first) => first.toUpperCase()) || "Type";
        part.name = stem;
        for (let suffix = 2; names.has(part.name); suffix++) part.name = `${stem}${suffix}`;
        names.add(part.name);
        added.push([part.name, join(part.schema)]);
      }
      return { $ref: PREFIX + part.name, ...beside };
    });
  const body = join(top);
  const kept = Object.keys(given).map((name, index) => [name, join(definitions[index] ?? {})]);
  return added.length > 0 ? { ...body, $defs: Object.fromEntries([...kept, ...added]) } : schema;
}

/** Tells the root of a schema, which has to stay in place, from its parts. */
const TOP = "x-top";
