// Where the data disagrees with itself. Nothing here uses Proviso, so a fault of Proviso's cannot be excused.
import { type DataType, isObject } from "./cases.ts";

const KINDS: Record<DataType["type"], (value: unknown) => boolean> = {
  string: (value) => typeof value === "string",
  integer: Number.isInteger,
  float: (value) => typeof value === "number",
  boolean: (value) => typeof value === "boolean",
  any: () => true,
  array: Array.isArray,
  tuple: Array.isArray,
  dict: isObject,
};

/** A dict's properties. One that lists none takes any. */
export function fieldsOf(type: DataType): [string, DataType][] {
  return Object.entries(type.properties ?? {});
}

/** How a value breaks its type. */
export function breaches(value: unknown, type: DataType, path = ""): string[] {
  if (!KINDS[type.type](value)) return [`${path} is ${JSON.stringify(value)}, not of type ${type.type}`];
  if (type.enum && !type.enum.includes(value))
    return [`${path} is ${JSON.stringify(value)}, not in its enum`];
  const { items, properties = {}, required = [] } = type;
  if (Array.isArray(value)) return items ? value.flatMap((item) => breaches(item, items, `${path}[]`)) : [];
  if (!isObject(value) || fieldsOf(type).length === 0) return [];
  return [
    ...required.filter((key) => !(key in value)).map((key) => `${path}.${key} is required, but left out`),
    ...Object.entries(value).flatMap(([key, child]) =>
      properties[key]
        ? breaches(child, properties[key], `${path}.${key}`)
        : [`${path}.${key} is not declared`],
    ),
  ];
}

/** A list cannot equal a string, so an enum of strings on a list is moved to its items, and noted. */
export function mended(type: DataType, notes: Set<string>, path = ""): DataType {
  const result = { ...type };
  if (type.items && type.enum && !type.enum.some(Array.isArray)) {
    notes.add(`${path} is a list with an enum of scalars, read as the enum of its items`);
    result.items = { ...type.items, enum: type.enum };
    delete result.enum;
  }
  if (result.items) result.items = mended(result.items, notes, `${path}[]`);
  if (type.properties) {
    const fields = fieldsOf(type).map(([key, field]) => [key, mended(field, notes, `${path}.${key}`)]);
    result.properties = Object.fromEntries(fields);
  }
  return result;
}

/** A type's default, unless it is a placeholder such as null that is no value of the type. */
export function defaultOf(type: DataType): unknown {
  return breaches(type.default, type).length === 0 ? type.default : undefined;
}
