import { isRecord } from "../base/type-guards.ts";
import { isOtherVariant } from "./faults.ts";
import { type JsonSchema, put } from "./json-schema.ts";
import { toJson } from "./to-json.ts";
import {
  alternatives,
  itemSchema,
  propertySchema,
  type ValidationError,
  type Validator,
} from "./validator.ts";

/** Stands where a value contains itself. */
export const CIRCULAR = "[circular]";

/** A value as JSON with only the properties that its schema declares, so that a row's other columns stay private. */
export function project(
  value: unknown,
  schema: JsonSchema | boolean | undefined,
  validator: Validator,
  ancestors: unknown[] = [],
): unknown {
  // NaN and Infinity are kept as they are, so that they fail validation as numbers.
  if (typeof value === "number" && isRecord(schema)) return value;
  if (typeof value !== "object" || value === null || !isRecord(schema)) return toJson(value);
  if (ancestors.includes(value)) return CIRCULAR;
  const node = validator.follow(schema);

  const union = alternatives(node);
  if (union) return projectUnion(value, union, validator, ancestors);

  const inside = [...ancestors, value];
  const types = typeof node.type === "string" ? [node.type] : (node.type ?? []);
  if (types.includes("array") && (Array.isArray(value) || value instanceof Set || value instanceof Map)) {
    return Array.from(
      value,
      (item, index) => project(item, itemSchema(node, index), validator, inside) ?? null,
    );
  }
  if (!(types.includes("object") || node.properties) || Array.isArray(value) || value instanceof Set) {
    return toJson(value);
  }

  // Declared properties are read one by one, since they may be getters.
  const { properties = {} } = node;
  const keys = value instanceof Map ? [...value.keys()] : Object.keys(properties);
  if (!(value instanceof Map) && (node.additionalProperties !== false || node.patternProperties))
    for (const key of Object.keys(value)) if (!Object.hasOwn(properties, key)) keys.push(key);
  const json = {};
  for (const key of keys) {
    const property = propertySchema(node, String(key));
    if (property === false) continue;
    const child = project(
      value instanceof Map ? value.get(key) : Reflect.get(value, key),
      property,
      validator,
      inside,
    );
    if (child !== undefined) put(json, String(key), child);
  }
  return json;
}

function projectUnion(
  value: object,
  union: readonly JsonSchema[],
  validator: Validator,
  ancestors: unknown[],
): unknown {
  const readings = union
    .map((branch) => {
      const json = project(value, branch, validator, ancestors);
      return { json, errors: validator.errors(json, branch) };
    })
    .filter(({ errors }) => !errors.some((error) => isOtherKind(error) || isOtherVariant(error)));
  // Where none fits, as with a cycle, the nearest is taken, so that undeclared properties still go.
  const fewest = Math.min(...readings.map(({ errors }) => errors.length));
  const nearest = readings.filter(({ errors }) => errors.length === fewest).map(({ json }) => json);
  // A value can fit a narrower branch by losing properties, so the branch that keeps most is its own.
  if (nearest.length > 1) nearest.sort((a, b) => JSON.stringify(b).length - JSON.stringify(a).length);
  return nearest.length > 0 ? nearest[0] : toJson(value);
}

function isOtherKind({ keyword, instancePath }: ValidationError): boolean {
  return keyword === "type" && instancePath === "";
}
