import { put } from "../schema/json-schema.ts";
import { type Piece, textOf } from "./parameter-list.ts";

/** What a parameter's default comes to in one call. */
export interface DefaultValue {
  value: unknown;
  /** Where it is from: the program's text, a field of the instance, or another argument of the call. */
  source: "constant" | "field" | "argument";
}

const WORDS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["undefined", undefined],
  ["Infinity", Number.POSITIVE_INFINITY],
  // These are how esbuild and minifiers write the same values.
  ["void 0", undefined],
  ["! 0", true],
  ["! 1", false],
]);

/**
 * The value of a default, if it can be known without running any of the program's code.
 * @param scope The values of `this` and of the parameters before this one.
 */
export function defaultValue(
  pieces: readonly Piece[],
  scope: ReadonlyMap<string, unknown>,
): DefaultValue | undefined {
  const [first] = pieces;
  if (typeof first === "object") return pieces.length === 1 ? collection(first, scope) : undefined;
  if (first === undefined || !pieces.every((each) => typeof each === "string")) return undefined;
  const tokens = pieces as readonly string[];
  return scope.has(first) ? valueAtPath(tokens, scope) : literal(tokens);
}

function literal(tokens: readonly string[]): DefaultValue | undefined {
  const written = tokens.join(" ");
  if (WORDS.has(written)) return { value: WORDS.get(written), source: "constant" };
  const text = tokens.length === 1 ? textOf(written) : undefined;
  if (text !== undefined) return { value: text, source: "constant" };
  const [, minus, digits] = /^(- )?(\.?\d\S*)$/.exec(written.replaceAll("_", "")) ?? [];
  if (!digits) return undefined;
  const size = digits.endsWith("n") ? BigInt(digits.slice(0, -1)) : Number(digits);
  return { value: minus ? -size : size, source: "constant" };
}

/** The value of an expression such as `this.limits.daily`. */
function valueAtPath(
  [root = "", ...rest]: readonly string[],
  scope: ReadonlyMap<string, unknown>,
): DefaultValue | undefined {
  let value = scope.get(root);
  for (let at = 0; at < rest.length; at += 2) {
    const [dot, key = "#"] = [rest[at], rest[at + 1]];
    if ((dot !== "." && dot !== "?.") || key === "#" || isGetter(value, key)) return undefined;
    value = Object(value)[key];
  }
  return { value, source: root === "this" ? "field" : "argument" };
}

/** A getter may count its calls or give a new value each time, so it is left for the method to call. */
function isGetter(holder: unknown, key: string): boolean {
  for (let each = Object(holder); each; each = Object.getPrototypeOf(each)) {
    const descriptor = Object.getOwnPropertyDescriptor(each, key);
    if (descriptor) return descriptor.get !== undefined;
  }
  return false;
}

function collection(
  { bracket, items }: Exclude<Piece, string>,
  scope: ReadonlyMap<string, unknown>,
): DefaultValue | undefined {
  if (bracket === "(") return undefined;
  const value = bracket === "[" ? [] : {};
  const sources = new Set<DefaultValue["source"]>();
  for (const [at, item] of items.entries()) {
    const key = bracket === "[" ? String(at) : item[0];
    const found = defaultValue(bracket === "{" && item[1] === ":" ? item.slice(2) : item, scope);
    if (!found || typeof key !== "string") return undefined;
    put(value, textOf(key) ?? key, found.value);
    sources.add(found.source);
  }
  return { value, source: (["argument", "field"] as const).find((each) => sources.has(each)) ?? "constant" };
}
