import { isRecord } from "../base/type-guards.ts";
import { REVIVE } from "./extraction.ts";
import { describe, type Fault, intendedBranch, shown, unknownProperty } from "./faults.ts";
import type { JsonSchema } from "./json-schema.ts";
import { isUnsafe, roundDigits } from "./json-text.ts";
import { declares, type Subschema, standsAlone } from "./keywords.ts";
import { swallowedSibling } from "./markup.ts";
import { DECIMAL, type Reading } from "./repair.ts";
import { itemSchema, propertySchema, type Validator } from "./validator.ts";

/** A model's mistake that a schema lets through, or explains in a way that would lead to another. */
export interface Slip extends Fault {
  /** Given where the schema may mean to take it. Says whether it does, from what was made of this value. */
  isExcused?(parsed: unknown): boolean;
}

const NO_VALUE = /^\s*(|null|none|undefined|n\/a|unknown)\s*$/i;
const NO_ZONE = /^(\d{4}-\d\d-\d\d[T ])?\d\d:\d\d(:\d\d(\.\d+)?)?$/i;

/** The slips in repaired JSON. With `dropsUnknown`, its parser may silently drop a property that is not declared. */
export function findSlips(
  json: unknown,
  validator: Validator,
  { unquoted }: Reading,
  dropsUnknown: boolean,
): Slip[] {
  const slips: Slip[] = [];
  const path: string[] = [];
  const add = (slip: Omit<Slip, "path"> | undefined) => slip && slips.push({ ...slip, path: [...path] });

  function partsFor(value: unknown, schemas: readonly Subschema[]): JsonSchema[] {
    const [first] = schemas;
    if (schemas.length === 1 && isRecord(first) && standsAlone(first)) return [first];
    return validator.parts(value, schemas, (union) => {
      const fitting = union.filter((branch) => validator.fits(value, branch));
      const meant = fitting.length === 0 && isRecord(value) && intendedBranch(value, union, validator);
      return meant ? [meant] : fitting.length > 0 ? fitting : union;
    });
  }

  function visit(value: unknown, schemas: readonly Subschema[], isOptional = false): void {
    if (typeof value === "number" && mayBeRounded(value)) add(longNumber(partsFor(value, schemas)));
    else if (typeof value === "string") add(inText(value, schemas, isOptional));
    else if (Array.isArray(value)) {
      const parts = partsFor(value, schemas);
      for (const [index, item] of value.entries()) {
        path.push(String(index));
        visit(
          item,
          parts.map((part) => itemSchema(part, index)),
        );
        path.pop();
      }
    } else if (isRecord(value)) visitProperties(value, partsFor(value, schemas));
  }

  function visitProperties(value: Record<string, unknown>, parts: readonly JsonSchema[]): void {
    const declared: string[] = [];
    for (const { properties } of parts) for (const name in properties) declared.push(name);
    const absent = declared.filter((name) => value[name] === undefined);
    for (const key of Object.keys(value)) {
      const child = value[key];
      if (child === undefined) continue;
      const schemas = parts.map((part) => propertySchema(part, key));
      const isDeclared = parts.some((part) => declares(part, key));
      path.push(key);
      if (!isDeclared && declared.length > 0) add(unknown(key, schemas, parts, absent));
      if (typeof child === "string" && absent.length > 0) add(swallowing(child, key, absent));
      visit(child, schemas, isDeclared && !parts.some(({ required }) => required?.includes(key)));
      path.pop();
    }
  }

  function unknown(key: string, schemas: Subschema[], parts: readonly JsonSchema[], absent: string[]) {
    if (schemas.some((schema) => schema === false || Object.keys(schema ?? {}).length > 0)) return undefined;
    const expected = unknownProperty(parts);
    if (absent.some((name) => letters(name) === letters(key))) return { expected };
    const isUnspoken = dropsUnknown && schemas.every((schema) => schema === undefined);
    return isUnspoken ? { expected, isExcused: (parsed: unknown) => parsed !== undefined } : undefined;
  }

  function inText(text: string, schemas: readonly Subschema[], isOptional: boolean) {
    const isLong = unquoted.has(text) || (text.length > 15 && DECIMAL.test(text) && isUnsafe(Number(text)));
    const isEmpty = text.length < 16 && NO_VALUE.test(text);
    if (!isLong && !isEmpty && !NO_ZONE.test(text)) return undefined;
    const parts = partsFor(text, schemas);
    if (isLong) {
      const isNumber = unquoted.has(text) || takes(parts, "number") || takes(parts, "integer");
      return isNumber && !takes(parts, "string") ? { ...longNumber(parts), got: shown(text) } : undefined;
    }
    const missed = schemas.find((schema) => !validator.fits(text, schema ?? true));
    if (!missed) return undefined;
    if (!isEmpty) return noZone(text, parts, validator);
    const advice = isOptional ? "; if you have no value for it, leave it out" : "";
    const expected = `expected ${parts.find(({ format }) => format)?.format ?? describe(missed, validator)}`;
    // A schema that coerces reads no text as 0.
    const isExcused = (parsed: unknown) => parsed !== 0;
    return advice || !takes(parts, "string") ? { expected, got: shown(text) + advice, isExcused } : undefined;
  }

  validator.remembering(() => visit(json, [validator.root]));
  return slips;
}

/** What to report, given what validation found, and `parsed` if it found nothing. A slip replaces the fault at its place. */
export function withSlips(faults: readonly Fault[], slips: readonly Slip[], parsed?: unknown): Fault[] {
  if (slips.length === 0) return [...faults];
  const keyOf = ({ path }: Fault) => JSON.stringify(path);
  const faulty = new Set(faults.map(keyOf));
  const standing = slips.filter((slip) => {
    if (!slip.isExcused) return true;
    if (faults.length > 0) return faulty.has(keyOf(slip));
    return !slip.isExcused(slip.path.reduce(ownProperty, parsed));
  });
  const replaced = new Set(standing.map(keyOf));
  return [...faults.filter((fault) => !replaced.has(keyOf(fault))), ...standing];
}

function ownProperty(value: unknown, key: string): unknown {
  return Object.hasOwn(Object(value), key) ? Object(value)[key] : undefined;
}

/** From 1e21 on a number is printed with an exponent, and is a measure rather than an id. */
function mayBeRounded(number: number): boolean {
  return isUnsafe(number) && Math.abs(number) < 1e21 && !roundDigits(number);
}

function longNumber(parts: readonly JsonSchema[]): Omit<Slip, "path"> {
  const isUntyped = parts.every((part) => !part.type && !part.enum);
  const advice =
    isUntyped || takes(parts, "string")
      ? "send its digits in quotes"
      : `a number here must be within ±${Number.MAX_SAFE_INTEGER}, so do not send a rounded one`;
  return { expected: `has too many digits to arrive exactly; ${advice}` };
}

function swallowing(text: string, key: string, absent: readonly string[]): Omit<Slip, "path"> | undefined {
  const sibling = swallowedSibling(text, key, absent);
  if (sibling === undefined) return undefined;
  return {
    expected: `holds the markup of ${sibling}, which did not arrive; end this text before it, and send ${sibling} as a property of its own`,
  };
}

function noZone(text: string, parts: readonly JsonSchema[], validator: Validator) {
  const node = parts.find(({ format }) => format === (text.includes("-") ? "date-time" : "time"));
  if (!node) return undefined;
  const whole = text.replace(" ", "T").replace(/(?<!:)\d\d:\d\d$/, "$&:00");
  const advice = validator.fits(`${whole}+01:00`, node)
    ? "add the UTC offset of the place that is meant, as +hh:mm or -hh:mm after the seconds"
    : "convert it to UTC from the place that is meant, and end it with Z";
  return {
    expected: `expected a ${node.format} with its time zone`,
    got: `${shown(text)}; ${advice}, or ask if you do not know the place`,
    // A Date would be made in the server's own zone.
    ...(node[REVIVE] === undefined && { isExcused: () => true }),
  };
}

function takes(parts: readonly JsonSchema[], type: string): boolean {
  return parts.some(
    (part) =>
      [part.type].flat().includes(type) || (part.enum ?? [part.const]).some((value) => typeof value === type),
  );
}

/** What `dryRun`, `dry_run` and `Dry-Run` have in common. */
function letters(name: string): string {
  return name.toLowerCase().replace(/[\s_.-]/g, "");
}
