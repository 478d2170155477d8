import { isRecord, type JsonSchema, parseJson, REVIVE, UNTRUSTED } from "@proviso/core";
import { unionOf } from "./union.ts";
import { Unsupported } from "./unsupported.ts";

/** A description with the tags that go with it. */
export interface Doc {
  description?: string;
  tags: { name: string; text: string }[];
}

interface Constraint {
  /** The JSON type that it restricts. Without one it is an annotation, which fits any. */
  on?: "number" | "string" | "array" | "object";
  expected: string;
  /** Gives `undefined` for text that is not what is expected. */
  read(text: string): unknown;
}

const numeric = (expected: string, accepts: (value: number) => boolean) => ({
  expected,
  read(text: string) {
    const value = Number(text.split(/\s/)[0]?.replaceAll("_", "") || Number.NaN);
    return accepts(value) ? value : undefined;
  },
});
const NUMBER = numeric("a number", Number.isFinite);
const COUNT = numeric("a whole number", (value) => Number.isInteger(value) && value >= 0);
const FLAG = { expected: "no value", read: (text: string) => text !== "false" };

const CONSTRAINTS = new Map<string, Constraint>(
  Object.entries({
    minimum: { on: "number", ...NUMBER },
    maximum: { on: "number", ...NUMBER },
    exclusiveMinimum: { on: "number", ...NUMBER },
    exclusiveMaximum: { on: "number", ...NUMBER },
    multipleOf: { on: "number", ...numeric("a positive number", (n) => Number.isFinite(n) && n > 0) },
    integer: { on: "number", ...FLAG },
    minLength: { on: "string", ...COUNT },
    maxLength: { on: "string", ...COUNT },
    pattern: { on: "string", expected: "a regular expression, without slashes around it", read: readPattern },
    format: { on: "string", expected: "a format's name", read: (text) => /^[\w-]+/.exec(text)?.[0] },
    minItems: { on: "array", ...COUNT },
    maxItems: { on: "array", ...COUNT },
    uniqueItems: { on: "array", ...FLAG },
    minProperties: { on: "object", ...COUNT },
    maxProperties: { on: "object", ...COUNT },
    deprecated: FLAG,
    untrusted: FLAG,
  } satisfies Record<string, Constraint>),
);

function readPattern(text: string): string | undefined {
  const pattern = text.split("\n")[0]?.trim();
  // No text has a slash before its start, or after its end.
  if (/^\/\^|[^\\]\$\/[a-z]*$/.test(pattern ?? "")) return undefined;
  try {
    // Validators compile patterns with the u flag.
    return pattern && new RegExp(pattern, "u") ? pattern : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a doc tag of this name changes a schema. */
export function isConstraint(name: string): boolean {
  return (
    CONSTRAINTS.has(name) || /^(default|example|ignore|hidden|nullable|asType)$|^TJS-|^items\./.test(name)
  );
}

/** Whether a doc tag of this name refuses some values, and does more than inform. */
export function isRestriction(name: string): boolean {
  return CONSTRAINTS.get(name)?.on !== undefined || /^(asType$|TJS-|items\.)/.test(name);
}

/** `schema` with a comment's description and tags. Tag values are parsed, never evaluated. */
export function withDoc(schema: JsonSchema, doc: Doc | undefined): JsonSchema {
  if (!doc) return schema;
  const described = doc.description ? { ...schema, description: doc.description } : schema;
  return doc.tags.reduce(
    (result, { name, text }) => withTag(result, name.replace(/^TJS-/, ""), text, name),
    described,
  );
}

/** `written` is the tag as it stands in the comment, where `name` has lost the prefixes that were dealt with. */
function withTag(schema: JsonSchema, name: string, text: string, written: string): JsonSchema {
  if (name === "default" || name === "defaultValue" || name === "example")
    return withSample(schema, name, text);
  if (name === "untrusted") return { ...schema, [UNTRUSTED]: true };
  const constraint = CONSTRAINTS.get(name);
  if (!constraint) return withGeneratorTag(schema, name, text, written);
  const value = constraint.read(text);
  if (value === undefined) throw new Unsupported(`@${written} takes ${constraint.expected}, not "${text}"`);
  if (value === false) return schema;
  const restricted = constraint.on
    ? (restrict(schema, constraint.on, name, value) ?? (name === "format" && withNumberFormat(schema, value)))
    : { ...schema, [name]: value };
  if (!restricted) throw new Unsupported(`@${written} applies only to ${constraint.on}s`);
  return restricted;
}

/** The tags of typescript-json-schema and its kin. One that would change what is accepted is honoured or refused. */
function withGeneratorTag(schema: JsonSchema, name: string, text: string, written: string): JsonSchema {
  const refuse = (why: string) => new Unsupported(`@${written} ${why}`);
  const value = parseJson(text) ?? text.split(/\s/)[0];
  if (name.startsWith("items.")) {
    const changed = onItems(schema, (items) => withTag(items, name.slice("items.".length), text, written));
    if (!changed) throw refuse("applies only to arrays");
    return changed;
  }
  if (name === "items" && isRecord(value)) {
    const asText = (each: unknown) => (typeof each === "string" ? each : JSON.stringify(each));
    return Object.entries(value).reduce(
      (result, [key, each]) => withTag(result, `items.${key}`, asText(each), written),
      schema,
    );
  }
  if (name === "nullable") return value === false ? schema : orNull(schema);
  if (name === "additionalProperties" && typeof value !== "object") {
    if (schema.type !== "object") throw refuse("applies only to objects that do not contain themselves");
    return { ...schema, additionalProperties: value !== false };
  }
  // In braces it is JSDoc's own tag, which TypeScript passes over too.
  if ((name === "type" || name === "asType") && !text.startsWith("{")) {
    const types = [schema.type ?? schema.anyOf?.flatMap((member) => member.type ?? []) ?? []].flat();
    const whole = value === "integer" && restrict(schema, "number", "integer", true);
    if (whole) return whole;
    if (types.includes(String(value))) return schema;
    const isJsonType = /^(string|number|integer|boolean|array|object)$/.test(String(value));
    if (isJsonType && types.length === 0 && !schema.$ref) return { ...schema, type: String(value) };
    if (written === "type" && !isJsonType) return schema;
    throw refuse(`${text} would give the method a value that is not of its type`);
  }
  if (name === "enum" && Array.isArray(value)) return { ...schema, enum: value };
  const isInformative =
    /^(ignore|hidden|title|description|examples|id|\$id|\$comment|readOnly|writeOnly)$/.test(name);
  if (
    /^(\$ref|items|additionalProperties|contains|patternProperties|propertyNames|dependencies)$/.test(name) ||
    (written !== name && !isInformative)
  )
    throw refuse("is not supported. Say it in the type");
  return schema;
}

function onItems(schema: JsonSchema, change: (items: JsonSchema) => JsonSchema): JsonSchema | undefined {
  if (isRecord(schema.items)) return { ...schema, items: change(schema.items) };
  const members = schema.anyOf?.map((member) => onItems(member, change));
  if (!members?.some(Boolean)) return undefined;
  return { ...schema, anyOf: schema.anyOf?.map((member, index) => members[index] ?? member) };
}

function orNull(schema: JsonSchema): JsonSchema {
  const { description, ...rest } = schema;
  const members = rest.anyOf ?? [rest];
  if (Object.keys(rest).length === 0 || members.some(({ type }) => [type].flat().includes("null")))
    return schema;
  const union = unionOf([...members, { type: "null" }]);
  return { ...(rest.anyOf && rest), ...union, ...(description && { description }) };
}

/** Types that are generated from OpenAPI have these formats on numbers. */
function withNumberFormat(schema: JsonSchema, format: unknown): JsonSchema | undefined {
  const whole = restrict(schema, "number", "integer", true);
  if (/^u?int(8|16|32|64)$/.test(String(format))) return whole;
  return /^(float|double|decimal)$/.test(String(format)) ? whole && schema : undefined;
}

/** These tags often hold prose or code, so text that is not a value of the type is passed over. */
function withSample(schema: JsonSchema, name: string, text: string): JsonSchema {
  const bare = text.replace(/^`(.*)`$/, "$1");
  const parsed = parseJson(bare);
  // On an optional, `@default null` is a way to say "none", and not the text "null".
  if (parsed === null && schema.type && ![schema.type].flat().includes("null")) return schema;
  const isText = schema.type === "string" && typeof parsed !== "string" && /^.+$/.test(bare);
  const value = isText ? bare.replace(/^'(.*)'$/, "$1") : parsed;
  if (value === undefined) return schema;
  if (name !== "example") return { ...schema, default: value };
  return { ...schema, examples: [...(Array.isArray(schema.examples) ? schema.examples : []), value] };
}

/** Puts a keyword where it has effect: on the schema, on members of a union, or on a list's items. */
function restrict(schema: JsonSchema, on: string, name: string, value: unknown): JsonSchema | undefined {
  const types = [schema.type ?? []].flat();
  if (types.includes(on) || (on === "number" && types.includes("integer"))) {
    if (name !== "integer") return { ...schema, [name]: value };
    const whole = types.map((type) => (type === "number" ? "integer" : type));
    return { ...schema, type: whole.length === 1 ? "integer" : whole };
  }
  if (schema.anyOf) {
    const members = schema.anyOf.map((member) => restrict(member, on, name, value));
    if (!members.some(Boolean)) return undefined;
    return { ...schema, anyOf: schema.anyOf.map((member, index) => members[index] ?? member) };
  }
  if (isRecord(schema.items) && schema[REVIVE] !== "Map") {
    const items = restrict(schema.items, on, name, value);
    return items && { ...schema, items };
  }
  if (schema.$ref && (on === "array" || on === "object")) return { ...schema, type: on, [name]: value };
  return undefined;
}
