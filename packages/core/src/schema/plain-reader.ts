import { isRecord } from "../base/type-guards.ts";
import type { JsonSchema } from "./json-schema.ts";
import { isUnsafe } from "./json-text.ts";
import { hasType, type Subschema } from "./keywords.ts";
import { swallowedSibling } from "./markup.ts";
import type { Validator } from "./validator.ts";

// Nearly all arguments and results are plain data that fits a plain schema as it stands. One pass can tell that and
// copy it, where repair, slips, projection and validation take a pass each. Anything else is left to those.

/** Gives a copy of a value that needs no more than that, or else undefined. */
export type PlainReader = (value: unknown, ancestors: object[]) => unknown;

/** A model's JSON must have only what is declared. A tool's result loses what is not. */
type Producer = "model" | "tool";

const NOTES = ["$schema", "$defs", "title", "description", "default", "examples", "deprecated"];
const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "minLength", "maxLength"];

const unread: PlainReader = () => undefined;

/** The reader for a validator's schema. */
export function plainReader(validator: Validator, source: Producer): PlainReader {
  function readerOf(node: Subschema): PlainReader {
    if (!isRecord(node)) return unread;
    const hasOnly = (...keywords: string[]) =>
      Object.keys(node).every((keyword) => keywords.includes(keyword) || NOTES.includes(keyword));
    if (node.type === "object")
      return node.additionalProperties === false &&
        hasOnly("type", "properties", "required", "additionalProperties")
        ? objectReader(node)
        : unread;
    if (node.type === "array") return hasOnly("type", "items") ? listReader(readerOf(node.items)) : unread;
    if (node.anyOf) {
      const others = node.anyOf.filter((branch) => !isRecord(branch) || !isNull(branch));
      if (node.anyOf.length !== 2 || others.length !== 1 || !hasOnly("anyOf")) return unread;
      const read = readerOf(others[0]);
      return (value, ancestors) => (value === null ? null : read(value, ancestors));
    }
    if (!node.type || !hasOnly("type", "enum", "const", ...BOUNDS)) return unread;
    const types = [node.type].flat();
    const choices = node.enum;
    const hasRules = !hasOnly("type", "enum");
    return (value) => {
      if (typeof value === "object" ? value !== null : typeof value === "number" && isUnsafe(value))
        return undefined;
      if (!types.some((type) => hasType(value, type)) || choices?.includes(value) === false) return undefined;
      return hasRules && !validator.fits(value, node) ? undefined : value;
    };
  }

  function objectReader({ properties = {}, required = [] }: JsonSchema): PlainReader {
    const names = Object.keys(properties);
    if (names.some((name) => name in Object.prototype) || required.some((name) => !names.includes(name)))
      return unread;
    const readers = new Map(names.map((name) => [name, readerOf(properties[name])]));
    return (value, ancestors) => {
      if (!isPlainObject(value) || ancestors.includes(value)) return undefined;
      const keys = source === "model" ? Object.keys(value) : names;
      const copy: Record<string, unknown> = {};
      ancestors.push(value);
      for (const key of keys) {
        const child = value[key];
        if (child === undefined) continue;
        const own = readers.get(key)?.(child, ancestors);
        if (own === undefined) return undefined;
        copy[key] = own;
      }
      ancestors.pop();
      for (const name of required) if (copy[name] === undefined) return undefined;
      return source === "model" && swallows(copy, names) ? undefined : copy;
    };
  }

  return readerOf(validator.root);
}

function listReader(read: PlainReader): PlainReader {
  return (value, ancestors) => {
    if (!Array.isArray(value) || ancestors.includes(value)) return undefined;
    ancestors.push(value);
    const copy = new Array(value.length);
    for (let at = 0; at < copy.length; at++) {
      copy[at] = read(value[at], ancestors);
      if (copy[at] === undefined) return undefined;
    }
    ancestors.pop();
    return copy;
  };
}

function isNull(node: JsonSchema): boolean {
  return node.type === "null" && Object.keys(node).length === 1;
}

/** Whether an object has no way of its own to be serialised. */
function isPlainObject(value: unknown): value is Record<string, unknown> {
  return (
    isRecord(value) &&
    Object.getPrototypeOf(value) === Object.prototype &&
    !("toJSON" in value) &&
    !("_bsontype" in value)
  );
}

/** Whether a text holds the markup of a property that did not arrive. */
function swallows(fields: Record<string, unknown>, names: readonly string[]): boolean {
  const keys = Object.keys(fields);
  if (keys.length === names.length) return false;
  const absent = names.filter((name) => fields[name] === undefined);
  return keys.some((key) => {
    const text = fields[key];
    return typeof text === "string" && swallowedSibling(text, key, absent) !== undefined;
  });
}
