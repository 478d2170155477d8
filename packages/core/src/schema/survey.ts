import { messageOf, misconfigured } from "../base/errors.ts";
import type { Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { type JsonSchema, pointedTo } from "./json-schema.ts";

type PresentSubschema = JsonSchema | boolean;

/** What must be known of a schema before values are checked against it. */
export interface Survey {
  /** Where the reference of each node that has one leads. */
  targets: Map<JsonSchema, PresentSubschema>;
  hasFormats: boolean;
  /** It has a pattern that is not part of a format, or refers to a part of itself. */
  mayBacktrack: boolean;
}

const TYPES = new Set<unknown>("null boolean object array number string integer".split(" "));
const BASE = "schema:/root";

const isText = (value: unknown) => typeof value === "string";
const isSubschema = (value: unknown): value is PresentSubschema =>
  isRecord(value) || typeof value === "boolean";
const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every(isText) && new Set(value).size === value.length;
const mapOf = (test: Rule[1]) => (value: unknown) => isRecord(value) && Object.values(value).every(test);

const ONE =
  "additionalProperties contains else if items not propertyNames then unevaluatedItems unevaluatedProperties";
const LISTS = "allOf anyOf oneOf prefixItems";
const MAPS = "$defs definitions dependentSchemas patternProperties properties";

const RULES = new Map(
  Object.entries<Rule>({
    [ONE]: ["a schema", isSubschema],
    [LISTS]: [
      "a list of schemas",
      (value) => Array.isArray(value) && value.length > 0 && value.every(isSubschema),
    ],
    [MAPS]: ["an object of schemas", mapOf(isSubschema)],
    "$ref $dynamicRef $id $anchor $dynamicAnchor $comment title description format pattern": ["text", isText],
    "minimum maximum exclusiveMinimum exclusiveMaximum": ["a number", Number.isFinite],
    "minLength maxLength minItems maxItems minContains maxContains minProperties maxProperties": [
      "a whole number",
      (value) => Number.isInteger(value) && Number(value) >= 0,
    ],
    "uniqueItems deprecated readOnly writeOnly": ["true or false", (value) => typeof value === "boolean"],
    "enum examples": ["a list", Array.isArray],
    multipleOf: ["a positive number", (value) => Number.isFinite(value) && Number(value) > 0],
    required: ["a list of distinct names", isNames],
    dependentRequired: ["an object of lists of names", mapOf(isNames)],
    dependencies: ["an object of schemas or lists", mapOf((value) => isNames(value) || isSubschema(value))],
    type: [
      `one or more of ${[...TYPES].join(", ")}`,
      (value) =>
        TYPES.has(value) || (isNames(value) && value.length > 0 && value.every((name) => TYPES.has(name))),
    ],
  }).flatMap(([keywords, rule]) => keywords.split(" ").map((keyword) => [keyword, rule] as const)),
);
const HOLDS_ONE = new Set(ONE.split(" "));
const HOLDS_MANY = new Set(`${LISTS} ${MAPS} dependencies`.split(" "));

/** Reads a schema through. Throws if it is not valid. */
export function survey(root: JsonSchema): Survey {
  const result: Survey = { targets: new Map(), hasFormats: false, mayBacktrack: false };
  const named = new Map<string, JsonSchema>([[BASE, root]]);
  const seen = new Set<JsonSchema>();
  const references: { node: JsonSchema; ref: string; base: string; place: string }[] = [];

  function visit(node: unknown, outerBase: string, place: string): void {
    if (!isRecord(node) || seen.has(node)) return;
    seen.add(node);
    const base = isText(node.$id) ? absolute(node.$id, outerBase)[0] : outerBase;
    if (base !== outerBase) named.set(base, node);
    for (const anchor of [node.$anchor, node.$dynamicAnchor])
      if (anchor) named.set(`${base}#${anchor}`, node);
    for (const keyword of Object.keys(node)) {
      const value = node[keyword];
      const rule = RULES.get(keyword);
      if (!rule || value === undefined) continue;
      if (!rule[1](value)) throw invalid(`${place}/${keyword} must be ${rule[0]}`);
      if (HOLDS_ONE.has(keyword)) visit(value, base, `${place}/${keyword}`);
      else if (HOLDS_MANY.has(keyword))
        for (const [key, child] of Object.entries(value as object))
          visit(child, base, `${place}/${keyword}/${key}`);
    }
    if (isText(node.pattern)) checkPattern(node.pattern, place);
    for (const pattern of Object.keys(node.patternProperties ?? {})) checkPattern(pattern, place);
    const ref = node.$ref ?? node.$dynamicRef;
    if (isText(ref)) references.push({ node, ref, base, place });
    result.hasFormats ||= node.format !== undefined;
    result.mayBacktrack ||= !!(ref || node.patternProperties || (node.pattern && !node.format));
  }

  visit(root, BASE, "#");
  const broken: typeof references = [];
  // The list grows, where a reference leads to a place that no keyword does.
  for (const reference of references) {
    const { node, ref, base } = reference;
    const [document, fragment] = absolute(ref, base);
    const target = document.includes("//json-schema.org/")
      ? { type: ["object", "boolean"] }
      : (named.get(`${document}#${fragment}`) ?? pointedTo(named.get(document), fragment));
    if (isSubschema(target)) result.targets.set(node, target);
    else broken.push(reference);
    visit(target, document, ref);
  }
  // Generated schemas carry definitions that nothing uses, and those may refer to what was left out.
  const used = broken.find(
    ({ place }) =>
      !place.startsWith("#/$defs/") || references.some(({ ref }) => `${place}/`.startsWith(`${ref}/`)),
  );
  if (used) throw invalid(`${used.place} refers to ${used.ref}, which is not there`);
  return result;
}

function absolute(ref: string, base: string): [document: string, fragment: string] {
  const [path = "", fragment = ""] = ref.split("#");
  return [path === "" ? base : URL.canParse(path, base) ? new URL(path, base).href : path, fragment];
}

function checkPattern(pattern: string, place: string): void {
  try {
    new RegExp(pattern, "u");
  } catch (error) {
    throw invalid(`${place}: ${messageOf(error)}`);
  }
}

function invalid(why: string) {
  return misconfigured(`A schema is not valid JSON Schema: ${why}.`);
}
