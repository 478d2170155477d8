import { isRecord } from "../base/type-guards.ts";
import { toVisibleJson } from "./app-serialiser.ts";
import { Exempt, withoutExemptions } from "./exempt.ts";
import { ROW } from "./extraction.ts";
import { type Fault, findFaults, isOtherVariant } from "./faults.ts";
import { type Fields, plainFields, resultFields } from "./fields.ts";
import { type JsonSchema, put } from "./json-schema.ts";
import type { Subschema } from "./keywords.ts";
import { toJson } from "./to-json.ts";
import {
  alternatives,
  itemSchema,
  propertySchema,
  type ValidationError,
  type Validator,
} from "./validator.ts";

/** Stands where a value contains itself. */
const CIRCULAR = new Exempt("[circular]");
const ABSENT = new Exempt();

/** What a result is allowed that other values are not. */
export interface ResultRules {
  /** Any property may be missing. */
  isPartial?: boolean;
  /** Any part may be `null` or `undefined`, as TypeScript allows without `strictNullChecks`. */
  isNullable?: boolean;
}

/** An object at one place in the value. The branches of a union meet it there many times, and it is read once. */
class Place {
  children: Map<object, Place> | undefined;
  projections: Map<JsonSchema, unknown> | undefined;
  fields: Fields | undefined;

  constructor(
    readonly value?: object,
    readonly parent?: Place,
  ) {}

  holds(value: object): boolean {
    return this.value === value || !!this.parent?.holds(value);
  }
}

/**
 * A value as JSON with only the properties that its schema declares, so that a row's other columns stay private, or
 * the ways in which that misses the schema.
 * @param rules Given for a tool's result, which is then also read as the app's ORM and serialiser would have it.
 */
export function project(
  value: unknown,
  validator: Validator,
  rules?: ResultRules,
): { json: unknown; faults: Fault[] } {
  const asJson = rules ? toVisibleJson : toJson;
  let hasExemptions = false;
  /** Outside every union a place is met once, so nothing need be remembered of it. */
  let openUnions = 0;
  const exempt = (stand: Exempt) => {
    hasExemptions = true;
    return stand;
  };

  function visit(each: unknown, schema: Subschema, around: Place): unknown {
    // NaN and Infinity are kept as they are, so that they fail validation as numbers.
    if (typeof each === "number" && isRecord(schema)) return each;
    if (typeof each !== "object" || each === null || !isRecord(schema)) return asJson(each);
    if (around.holds(each)) return exempt(CIRCULAR);
    const node = validator.follow(schema);
    if (openUnions === 0 && !alternatives(node)) return visitObject(each, node, new Place(each, around));
    around.children ??= new Map();
    const place = around.children.get(each) ?? new Place(each, around);
    around.children.set(each, place);
    place.projections ??= new Map();
    if (!place.projections.has(node)) place.projections.set(node, visitObject(each, node, place));
    return place.projections.get(node);
  }

  function visitObject(each: object, node: JsonSchema, place: Place): unknown {
    const union = alternatives(node);
    if (union) return nearest(each, union, place.parent as Place);
    const types = typeof node.type === "string" ? [node.type] : (node.type ?? []);
    const isList = Array.isArray(each) || each instanceof Set;
    if ((types.includes("array") || node.items) && (isList || (each instanceof Map && !node.properties))) {
      return [...(each as Iterable<unknown>)].map((item, index) =>
        item == null && rules?.isNullable
          ? exempt(new Exempt(null))
          : (visit(item, itemSchema(node, index), place) ?? null),
      );
    }
    if (!(types.includes("object") || node.properties) || isList) return asJson(each);
    // In place of a document that was not populated, Mongoose leaves its id.
    if (rules && isObjectId(each)) return exempt(new Exempt(toJson(each)));
    place.fields ??= rules ? resultFields(each, isInDocument(place)) : plainFields(each);
    return visitFields(place.fields, node, place);
  }

  function visitFields(fields: Fields, node: JsonSchema, place: Place): unknown {
    // Declared properties are read one by one, since they may be getters.
    const { properties = {}, required = [] } = node;
    const isMap = place.value instanceof Map;
    const keys = isMap ? fields.keys() : Object.keys(properties);
    if (!isMap && (node.additionalProperties !== false || node.patternProperties))
      for (const key of fields.keys()) if (!Object.hasOwn(properties, key)) keys.push(key);

    const isRow = !!rules && (rules.isPartial || fields.isRow || ROW in node);
    const json: Record<string, unknown> = {};
    const excused: string[] = [];
    for (const key of keys) {
      const property = propertySchema(node, key);
      if (property === false) continue;
      const { value: child, is } = fields.read(key, isRecord(property) ? property : {});
      const isRequired = required.includes(key);
      const isUnwanted = !!rules && child === null && !validator.fits(null, property ?? true);
      const mayBeNull = rules?.isNullable && isRequired && is !== "hidden" && is !== "missing";
      if (mayBeNull && (isUnwanted || child === undefined)) put(json, key, exempt(new Exempt(child)));
      else if (child === undefined || (isUnwanted && (isRow || !isRequired))) {
        if (isRequired && (isRow || is === "hidden")) excused.push(key);
      } else {
        const projected = visit(child, property, place);
        // A transform may give any type, and what it gives is what the app means to be seen.
        const isOwnForm = is === "transformed" && !validator.fits(projected, property ?? true);
        if (isOwnForm) put(json, key, exempt(new Exempt(asJson(child))));
        else if (projected !== undefined) put(json, key, projected);
      }
    }
    // An object with none of the declared fields is something else, and no row at all.
    if (rules?.isPartial || Object.keys(json).length > 0 || excused.length < 2 || place.parent?.value)
      for (const key of excused) put(json, key, exempt(ABSENT));
    return json;
  }

  function nearest(each: object, union: readonly JsonSchema[], around: Place): unknown {
    openUnions++;
    const readings = union
      .filter(({ type }) => type !== "null")
      .map((branch) => {
        const json = visit(each, branch, around);
        return { json, errors: validator.errors(json, branch) };
      })
      .filter(({ errors }) => !errors.some((error) => isOtherKind(error) || isOtherVariant(error)));
    openUnions--;
    // Where none fits the nearest is taken, so that undeclared properties still go.
    const fewest = Math.min(...readings.map(({ errors }) => errors.length));
    const best = readings.filter(({ errors }) => errors.length === fewest).map(({ json }) => json);
    // A value can fit a narrower branch by losing properties, so the branch that keeps most is its own.
    const sizeOf = (json: unknown) => JSON.stringify(json)?.length ?? 0;
    if (best.length > 1) best.sort((a, b) => sizeOf(b) - sizeOf(a));
    return best.length > 0 ? best[0] : asJson(each);
  }

  return validator.remembering(() => {
    if (value == null && rules?.isNullable) return { json: value, faults: [] };
    const json = visit(value, validator.root, new Place());
    return { faults: findFaults(json, validator), json: hasExemptions ? withoutExemptions(json) : json };
  });
}

function isInDocument({ parent }: Place): boolean {
  return !!parent && (!!parent.fields?.isDocument || isInDocument(parent));
}

function isObjectId(value: object): boolean {
  return /^ObjectI[dD]$/.test(String(Reflect.get(value, "_bsontype")));
}

function isOtherKind({ keyword, instancePath }: ValidationError): boolean {
  return keyword === "type" && instancePath === "";
}
