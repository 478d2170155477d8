import { isRecord } from "../base/type-guards.ts";
import { Exempt } from "./exempt.ts";
import { beyondBound, type Formats, hasFormat } from "./formats.ts";
import type { JsonSchema } from "./json-schema.ts";
import { matches } from "./pattern.ts";

export type Subschema = JsonSchema | boolean | undefined;

/** One keyword that a value does not meet. Those of its parts are nested, and shared rather than copied. */
export interface Miss {
  /** `"child"` holds the misses of a property or item, and `"part"` those of a `$ref`, `allOf` or the like. */
  keyword: string;
  node: JsonSchema;
  value: unknown;
  /** The property or index that is wrong, missing or unknown. */
  key?: string;
  /** What was demanded, where the keyword's name and the node do not say. */
  message?: string;
  inner?: readonly Miss[];
}

/** What the keywords need of a validator. */
export interface Evaluation {
  formats: Formats;
  /** A test has run out of time. No more are started, or a list of such texts would take that time for each. */
  hasGivenUp: boolean;
  target(node: JsonSchema): Subschema;
  /** Remembers its result, for a schema that the same value may meet again by another way. */
  misses(value: unknown, schema: Subschema): readonly Miss[];
}

const NO_MISSES: readonly Miss[] = [];

const BOUNDS: [keyword: string, sign: string, holds: (value: number, bound: number) => boolean][] = [
  ["maximum", "<=", (value, bound) => value <= bound],
  ["minimum", ">=", (value, bound) => value >= bound],
  ["exclusiveMaximum", "<", (value, bound) => value < bound],
  ["exclusiveMinimum", ">", (value, bound) => value > bound],
];

/** The keywords of JSON Schema 2020-12 that a value does not meet. A property that is undefined is absent. */
export function evaluate(value: unknown, schema: Subschema, evaluation: Evaluation): readonly Miss[] {
  if (schema === undefined || schema === true || value instanceof Exempt) return NO_MISSES;
  if (schema === false) return [{ keyword: "false", node: {}, value, message: "is not allowed" }];
  const check = new NodeCheck(value, schema, evaluation);
  check.anyValue();
  if (typeof value === "string") check.text(value);
  else if (typeof value === "number") check.number(value);
  else if (Array.isArray(value)) check.list(value);
  else if (isRecord(value)) check.object(value);
  return check.misses ?? NO_MISSES;
}

/** One value against one node. */
class NodeCheck {
  misses: Miss[] | undefined;

  constructor(
    private readonly value: unknown,
    private readonly node: JsonSchema,
    private readonly evaluation: Evaluation,
  ) {}

  anyValue(): void {
    const { value, node } = this;
    const { type } = node;
    const isOfType =
      typeof type === "string" ? hasType(value, type) : type?.some((one) => hasType(value, one));
    if (isOfType === false && !(value === null && node.nullable === true)) this.#miss("type");
    if (node.$ref !== undefined || node.$dynamicRef !== undefined) this.#part(this.evaluation.target(node));
    if (node.const !== undefined && !isSame(value, node.const)) this.#miss("const");
    if (node.enum && !node.enum.some((choice) => isSame(value, choice))) this.#miss("enum");
    if (node.not !== undefined && this.#fits(node.not)) this.#miss("not", "must NOT be valid");
    if (node.anyOf && !node.anyOf.some((branch) => this.#fits(branch))) this.#miss("anyOf");
    if (node.oneOf && node.oneOf.filter((branch) => this.#fits(branch)).length !== 1) this.#miss("oneOf");
    if (node.allOf) for (const part of node.allOf) this.#part(part);
    if (node.if !== undefined) this.#part(this.#fits(node.if) ? node.then : node.else);
  }

  number(value: number): void {
    const { node } = this;
    if (!Number.isFinite(value)) return;
    const isBounded =
      (node.minimum ?? node.maximum ?? node.exclusiveMinimum ?? node.exclusiveMaximum) !== undefined;
    for (const [keyword, sign, holds] of isBounded ? BOUNDS : []) {
      const bound = node[keyword];
      if (typeof bound === "number" && !holds(value, bound)) this.#miss(keyword, `must be ${sign} ${bound}`);
    }
    if (typeof node.multipleOf === "number" && !isMultiple(value, node.multipleOf))
      this.#miss("multipleOf", `must be multiple of ${node.multipleOf}`);
    if (node.format && !hasFormat(value, node.format, this.evaluation.formats)) this.#miss("format");
  }

  text(value: string): void {
    const { node } = this;
    const { pattern, format } = node;
    const { formats } = this.evaluation;
    if (node.maxLength !== undefined || node.minLength !== undefined)
      this.#count(
        "Length",
        value.replace(/[\u{10000}-\u{10FFFF}]/gu, " ").length,
        node.minLength,
        node.maxLength,
      );
    if (typeof pattern === "string")
      this.#timed("pattern", `must match pattern "${pattern}"`, () => matches(pattern, value));
    if (format === undefined) return;
    this.#timed("format", `must be a valid ${format}`, () => hasFormat(value, format, formats));
    const beyond = beyondBound(value, node, formats);
    if (beyond) this.#miss("formatBound", beyond);
  }

  list(value: unknown[]): void {
    const { node } = this;
    const { prefixItems = [], items } = node;
    this.#count("Items", value.length, node.minItems, node.maxItems);
    const length = items === false ? Math.min(prefixItems.length, value.length) : value.length;
    if (length < value.length) this.#miss("items", `must NOT have more than ${length} items`);
    for (let index = 0; index < length; index++)
      this.#child(index, value[index], prefixItems[index] ?? items);
    if (node.contains !== undefined) {
      const { minContains: least = 1, maxContains: most } = node as Record<string, number | undefined>;
      const count = value.filter((item) => this.#fits(node.contains, item)).length;
      const upper = most === undefined ? "" : ` and no more than ${most}`;
      if (count < least || count > (most ?? count))
        this.#miss("contains", `must contain at least ${least}${upper} valid item(s)`);
    }
    const twins = node.uniqueItems === true && duplicates(value);
    if (twins) this.#miss("uniqueItems", `must NOT have duplicate items (items ## ${twins} are identical)`);
    if (node.unevaluatedItems === undefined) return;
    const parts = this.#partsThatFit();
    for (const [index, item] of value.entries()) {
      const isCovered = (part: JsonSchema) =>
        index < (part.prefixItems?.length ?? 0) ||
        part.items !== undefined ||
        (part !== node && part.unevaluatedItems !== undefined) ||
        (part.contains !== undefined && this.#fits(part.contains, item));
      if (!parts.some(isCovered)) this.#child(index, item, node.unevaluatedItems);
    }
  }

  object(value: Record<string, unknown>): void {
    const { node } = this;
    const { properties = {}, patternProperties, additionalProperties } = node;
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    this.#count("Properties", keys.length, node.minProperties, node.maxProperties);
    for (const key of node.required ?? []) if (!has(value, key)) this.#miss("required", undefined, key);
    if (node.propertyNames !== undefined) {
      for (const key of keys)
        if (!this.#fits(node.propertyNames, key)) this.#miss("propertyNames", undefined, key);
    }
    if (additionalProperties !== undefined) {
      for (const key of keys) if (!declares(node, key)) this.#other(key, value[key], additionalProperties);
    }
    for (const [key, needs] of dependencies(node, value)) {
      if (!Array.isArray(needs)) this.#part(needs);
      else if (!needs.every((needed) => has(value, needed)))
        this.#miss("dependencies", `must have ${needs.join(", ")} when property ${key} is present`);
    }
    for (const key in properties) if (has(value, key)) this.#child(key, value[key], properties[key]);
    for (const pattern in patternProperties) {
      for (const key of keys)
        if (matches(pattern, key) ?? true) this.#child(key, value[key], patternProperties[pattern]);
    }
    if (node.unevaluatedProperties === undefined) return;
    const parts = this.#partsThatFit();
    for (const key of keys) {
      const isCovered = (part: JsonSchema) =>
        declares(part, key) ||
        part.additionalProperties !== undefined ||
        (part !== node && part.unevaluatedProperties !== undefined);
      if (!parts.some(isCovered)) this.#other(key, value[key], node.unevaluatedProperties);
    }
  }

  #partsThatFit(): JsonSchema[] {
    return partsOf(this.value, [this.node], this.evaluation, (union) =>
      union.filter((one) => this.#fits(one)),
    );
  }

  #fits(schema: unknown, value = this.value): boolean {
    return this.evaluation.misses(value, schema as Subschema).length === 0;
  }

  #part(schema: unknown): void {
    const inner = this.evaluation.misses(this.value, schema as Subschema);
    if (inner.length > 0) this.#miss("part", undefined, undefined, inner);
  }

  #child(key: string | number, child: unknown, schema: unknown): void {
    const inner = evaluate(child, schema as Subschema, this.evaluation);
    if (inner.length > 0) this.#miss("child", undefined, String(key), inner);
  }

  #other(key: string, child: unknown, schema: unknown): void {
    if (schema === false) this.#miss("additionalProperties", undefined, key);
    else this.#child(key, child, schema);
  }

  #count(of: "Length" | "Items" | "Properties", count: number, least: unknown, most: unknown): void {
    if (least === undefined && most === undefined) return;
    const unit = of === "Length" ? "characters" : of.toLowerCase();
    if (count > Number(most)) this.#miss(`max${of}`, `must NOT have more than ${most} ${unit}`);
    if (count < Number(least)) this.#miss(`min${of}`, `must NOT have fewer than ${least} ${unit}`);
  }

  #timed(keyword: string, message: string, test: () => boolean | undefined): void {
    const isMet = this.evaluation.hasGivenUp ? undefined : test();
    if (isMet === false) this.#miss(keyword, message);
    else if (isMet === undefined) {
      this.evaluation.hasGivenUp = true;
      this.#miss("unchecked", `${message}, which could not be checked in time`);
    }
  }

  #miss(keyword: string, message?: string, key?: string, inner?: readonly Miss[]): void {
    this.misses ??= [];
    this.misses.push({ keyword, node: this.node, value: this.value, key, message, inner });
  }
}

/**
 * The nodes that speak of a value itself: these schemas, and what they refer to or are made of, each once and the
 * outermost first. `choose` picks the branches of each union.
 */
export function partsOf(
  value: unknown,
  schemas: readonly unknown[],
  evaluation: Evaluation,
  choose: (union: readonly JsonSchema[]) => readonly JsonSchema[],
): JsonSchema[] {
  const parts = new Set<JsonSchema>(schemas.filter(isRecord));
  const add = (part: unknown) => isRecord(part) && parts.add(part);
  for (const node of parts) {
    add(evaluation.target(node));
    node.allOf?.forEach(add);
    if (node.anyOf) choose(node.anyOf).forEach(add);
    if (node.oneOf) choose(node.oneOf).forEach(add);
    if (node.if !== undefined) {
      const holds = evaluation.misses(value, node.if as Subschema).length === 0;
      (holds ? [node.if, node.then] : [node.else]).forEach(add);
    }
    if (isRecord(value)) for (const [, needs] of dependencies(node, value)) add(needs);
  }
  return [...parts];
}

/** Whether a node speaks of a value alone, with no other that it refers to or is made of. */
export function standsAlone(node: JsonSchema): boolean {
  const { $ref, $dynamicRef, allOf, anyOf, oneOf, dependencies, dependentSchemas } = node;
  return (
    ($ref ?? $dynamicRef ?? allOf ?? anyOf ?? oneOf ?? node.if ?? dependencies ?? dependentSchemas) ===
    undefined
  );
}

/** Whether a node names a property, itself or by a pattern. */
export function declares({ properties, patternProperties }: JsonSchema, key: string): boolean {
  if (properties && Object.hasOwn(properties, key)) return true;
  return !!patternProperties && Object.keys(patternProperties).some((pattern) => matches(pattern, key));
}

function dependencies(node: JsonSchema, value: Record<string, unknown>): [string, string[] | Subschema][] {
  if (!node.dependencies && !node.dependentRequired && !node.dependentSchemas) return [];
  return [node.dependencies, node.dependentRequired, node.dependentSchemas]
    .flatMap((map) => Object.entries<string[] | Subschema>(Object(map)))
    .filter(([key]) => has(value, key));
}

function has(value: Record<string, unknown>, key: string): boolean {
  return Object.hasOwn(value, key) && value[key] !== undefined;
}

export function hasType(value: unknown, type: string): boolean {
  switch (type) {
    case "null":
      return value === null;
    case "array":
      return Array.isArray(value);
    case "object":
      return isRecord(value);
    case "integer":
      return Number.isInteger(value);
    case "number":
      return Number.isFinite(value);
    default:
      return typeof value === type;
  }
}

/** Whether two values are the same JSON. */
export function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  const keys = Object.keys(one);
  return (
    Array.isArray(one) === Array.isArray(other) &&
    keys.length === Object.keys(other).length &&
    keys.every((key) => Object.hasOwn(other, key) && isSame(Reflect.get(one, key), Reflect.get(other, key)))
  );
}

/** The indexes of the first two items that are the same, in words. */
function duplicates(items: readonly unknown[]): string | undefined {
  const firstAt = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    const text = canonical(item);
    if (firstAt.has(text)) return `${firstAt.get(text)} and ${index}`;
    firstAt.set(text, index);
  }
  return undefined;
}

function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isRecord(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const fields = Object.keys(value).sort();
  return `{${fields.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

/** Allows for the rounding of decimal fractions, by which 19.99 / 0.01 is not whole. */
function isMultiple(value: number, of: number): boolean {
  if (Number.isInteger(of)) return value % of === 0;
  const times = value / of;
  return Math.abs(times - Math.round(times)) <= 2 * Number.EPSILON * Math.abs(times);
}
