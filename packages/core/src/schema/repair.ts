import { isRecord } from "../base/type-guards.ts";
import { REVIVE } from "./extraction.ts";
import { type JsonSchema, put } from "./json-schema.ts";
import { isUnsafe, parseJson, readJson, roundDigits } from "./json-text.ts";
import { isSame, type Subschema } from "./keywords.ts";
import { Memo } from "./memo.ts";
import { alternatives, itemSchema, propertySchema, type Validator } from "./validator.ts";

export const DECIMAL = /^-?(0|[1-9]\d*)(\.\d+)?$/;

/** JSON inside a string escapes the limit on the depth of arguments, so it has one of its own. */
const MAX_QUOTED_DEPTH = 100;
/** How many times JSON may be inside a string that is inside JSON. */
const MAX_QUOTINGS = 4;

/** How a model's JSON is to be read. */
export interface Reading {
  /** The strings that were written as numbers too long for JavaScript. Repair adds those that it finds. */
  unquoted: Set<string>;
  /** It is read as release 0.1 read it, to replay a journal of that release. */
  isLegacy: boolean;
}

/**
 * Undoes the slips that models make, where the schema leaves one reading: JSON text for an object or array, null for
 * an optional, a number or boolean in quotes, and an enum's letter case. Anything else is left for validation.
 * What needs no mending is shared with `json`.
 */
export function repair(json: unknown, validator: Validator, reading: Reading): unknown {
  const known = new Memo<unknown>();
  let quotings = 0;

  function mend(value: unknown, schema: Subschema): unknown {
    if (!isRecord(schema)) return value;
    const node = validator.follow(schema);
    const isShared = node !== schema || alternatives(node) || node.allOf;
    return isShared ? known.of(node, value, value, () => mendAs(value, node)) : mendAs(value, node);
  }

  function mendAs(value: unknown, node: JsonSchema): unknown {
    const union = alternatives(node);
    let mended = union ? mendUnion(value, union) : value;
    for (const part of node.allOf ?? []) mended = mend(mended, part);
    if (typeof mended === "number") return mendNumber(mended, node, reading);
    if (typeof mended !== "string") return mendChildren(mended, node);
    const read = mendText(mended, node, reading);
    if (typeof read !== "object") return read;
    if (quotings === MAX_QUOTINGS) return mended;
    quotings++;
    mended = mendChildren(read, node);
    quotings--;
    return mended;
  }

  function mendChildren(value: unknown, node: JsonSchema): unknown {
    if (Array.isArray(value)) return mendItems(value, node);
    return isRecord(value) ? mendProperties(value, node) : value;
  }

  function mendItems(items: unknown[], node: JsonSchema): unknown[] {
    const copy = items.map((item, index) => mend(item, itemSchema(node, index)));
    return copy.every((item, index) => item === items[index]) ? items : copy;
  }

  function mendProperties(value: Record<string, unknown>, node: JsonSchema): unknown {
    const copy = {};
    let isChanged = !isPlain(value);
    for (const key of Object.keys(value)) {
      const child = value[key];
      const property = propertySchema(node, key);
      const isNullOptional =
        child === null && Object.hasOwn(node.properties ?? {}, key) && !node.required?.includes(key);
      const isAbsent = isNullOptional && isRecord(property) && !validator.fits(null, property);
      const mended = isAbsent ? undefined : mend(child, property);
      if (mended !== undefined) put(copy, key, mended);
      isChanged ||= mended !== child;
    }
    return isChanged ? copy : value;
  }

  function mendUnion(value: unknown, union: readonly JsonSchema[]): unknown {
    if (union.some((branch) => validator.fits(value, branch))) return value;
    const readings = union.flatMap((branch) => {
      const mended = mend(value, branch);
      return validator.fits(mended, branch) ? [mended] : [];
    });
    return readings.length > 0 && readings.every((each) => isSame(each, readings[0])) ? readings[0] : value;
  }

  return validator.remembering(() => mend(json, validator.root));
}

/** A copy of the plain data in a value, so that a tool that changes its arguments cannot change the transcript. */
export function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isRecord(value) || !isPlain(value)) return value;
  const copy = {};
  for (const key of Object.keys(value)) if (value[key] !== undefined) put(copy, key, copyOf(value[key]));
  return copy;
}

function isPlain(value: object): boolean {
  return Object.getPrototypeOf(value) === Object.prototype;
}

function mendNumber(value: number, node: JsonSchema, { isLegacy }: Reading): unknown {
  const isBigint = node[REVIVE] === "bigint";
  // A bigint travels as digits, but a whole number is just as clear.
  if (Number.isSafeInteger(value)) return isBigint ? String(value) : value;
  const takesDigits = isBigint || (node.type === "string" && Math.abs(value) < 1e21);
  return (takesDigits && !isLegacy && isUnsafe(value) && roundDigits(value)) || value;
}

function mendText(value: string, node: JsonSchema, reading: Reading): unknown {
  const choices = node.enum ?? ("const" in node ? [node.const] : []);
  if (choices.length === 0 ? node.type === "string" : choices.includes(value)) return value;
  const types = node.type ? [node.type].flat() : choices.map((choice) => typeof choice);

  const alike = choices.filter(
    (choice) => typeof choice === "string" && choice.toLowerCase() === value.toLowerCase(),
  );
  if (alike.length === 1) return alike[0];
  if (types.includes("string") && choices.length === 0) return value;
  if ((types.includes("number") || types.includes("integer")) && DECIMAL.test(value)) {
    // Beyond 2^53 the number would not be the one that was written.
    return isUnsafe(Number(value)) ? value : Number(value);
  }
  if (types.includes("boolean") && (value === "true" || value === "false")) return value === "true";
  if (types.includes("object") || types.includes("array")) {
    const parsed = reading.isLegacy ? parseJson(value) : quotedJson(value, reading);
    if (Array.isArray(parsed) ? types.includes("array") : isRecord(parsed) && types.includes("object"))
      return parsed;
  }
  return value;
}

function quotedJson(text: string, { unquoted }: Reading): unknown {
  const written = readJson(text);
  if (written.fault !== undefined || written.depth > MAX_QUOTED_DEPTH) return undefined;
  for (const digits of written.unquoted) unquoted.add(digits);
  return written.value;
}
