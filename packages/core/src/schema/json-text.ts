import { isRecord } from "../base/type-guards.ts";

/** JSON that a model wrote. */
export interface Written {
  value: unknown;
  /** Numbers that JavaScript would round. Each is in `value` as a string, exactly as it was written. */
  unquoted: string[];
  /** How deeply it nests. */
  depth: number;
  fault?: undefined;
}

/** A number with no more digits than this, before its trailing zeros, is hardly an id that has lost its end. */
const ROUND_DIGITS = 12;
const EXCERPT = 40;

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON allows none of these in a string.
const IN_STRING = /["\\\x00-\x1f]/g;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class Unreadable extends Error {}

/**
 * Reads a model's JSON, or says where it is wrong. Unlike `JSON.parse` it rounds no long number, and does not choose
 * between two values of one property.
 */
export function readJson(text: string): Written | { fault: string } {
  try {
    const { longNumbers, depth } = new Scanner(text).scan();
    let quoted = "";
    let from = 0;
    for (const [start, digits] of longNumbers) {
      quoted += `${text.slice(from, start)}"${digits}"`;
      from = start + digits.length;
    }
    return { value: JSON.parse(quoted + text.slice(from)), unquoted: [...longNumbers.values()], depth };
  } catch (error) {
    if (error instanceof Unreadable) return { fault: error.message };
    throw error;
  }
}

/** What the text holds, or undefined if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** An object or array that is being read. */
interface Open {
  /** For an object, the text of each property's value. */
  values?: Map<string, string>;
  key: string;
  valueStart: number;
}

/** Checks JSON's grammar. It does not recurse, since the text may nest to any depth. */
class Scanner {
  #at = 0;
  readonly #open: Open[] = [];
  readonly #longNumbers = new Map<number, string>();

  constructor(private readonly text: string) {}

  scan() {
    let depth = 0;
    do {
      const first = this.#peek();
      if (first === "{" || first === "[") {
        this.#at++;
        depth = Math.max(depth, this.#open.length + 1);
        if (this.#peek() !== (first === "{" ? "}" : "]")) {
          const open = { values: first === "{" ? new Map() : undefined, key: "", valueStart: 0 };
          this.#open.push(open);
          this.#beginMember(open);
          continue;
        }
        this.#at++;
      } else if (first === '"') this.#string();
      else this.#scalar();
      this.#endValue();
    } while (this.#open.length > 0);
    if (this.#peek() !== "") throw this.#fault("expected nothing more");
    return { longNumbers: this.#longNumbers, depth };
  }

  #beginMember(open: Open): void {
    if (!open.values) return;
    if (this.#peek() !== '"') throw this.#fault("expected a property name in double quotes");
    const start = this.#at;
    this.#string();
    const name = this.text.slice(start, this.#at);
    open.key = name.includes("\\") ? JSON.parse(name) : name.slice(1, -1);
    if (this.#peek() !== ":") throw this.#fault("expected a colon");
    this.#at++;
    this.#peek();
    open.valueStart = this.#at;
  }

  /** Goes on to where the next value begins, closing whatever ends before it. */
  #endValue(): void {
    for (let open = this.#open.at(-1); open; open = this.#open.at(-1)) {
      const { values, key, valueStart } = open;
      if (values) {
        const value = this.text.slice(valueStart, this.#at);
        if (values.has(key) && values.get(key) !== value)
          throw this.#fault("this property already has another value", valueStart);
        values.set(key, value);
      }
      const [next, closer] = [this.#peek(), values ? "}" : "]"];
      if (next !== "," && next !== closer) throw this.#fault(`expected a comma or ${closer}`);
      this.#at++;
      if (next === ",") {
        this.#beginMember(open);
        return;
      }
      this.#open.pop();
    }
  }

  #string(): void {
    const start = this.#at++;
    for (;;) {
      IN_STRING.lastIndex = this.#at;
      if (!IN_STRING.test(this.text)) throw this.#fault("this string has no closing quote", start);
      this.#at = IN_STRING.lastIndex - 1;
      const found = this.text[this.#at];
      if (found === '"') break;
      if (found !== "\\") throw this.#fault("expected a closing quote, or an escape such as \\n");
      ESCAPE.lastIndex = this.#at;
      if (!ESCAPE.test(this.text)) throw this.#fault("a backslash must be doubled, or begin an escape");
      this.#at = ESCAPE.lastIndex;
    }
    this.#at++;
  }

  #scalar(): void {
    SCALAR.lastIndex = this.#at;
    const [token] = SCALAR.exec(this.text) ?? [];
    if (!token) throw this.#fault("expected a value");
    if (wouldRound(token)) this.#longNumbers.set(this.#at, token);
    this.#at += token.length;
  }

  #peek(): string {
    for (; ; this.#at++) {
      const next = this.text.charAt(this.#at);
      if (next !== " " && next !== "\n" && next !== "\t" && next !== "\r") return next;
    }
  }

  #fault(why: string, at = this.#at): Unreadable {
    const { text } = this;
    const before = (at > EXCERPT ? "…" : "") + text.slice(Math.max(0, at - EXCERPT), at);
    const after = text.slice(at, at + EXCERPT) + (at + EXCERPT < text.length ? "…" : "");
    const excerpt = `${before}⟪here⟫${after}`.replace(/[\p{Cc}\p{Surrogate}]/gu, " ");
    return new Unreadable(`${why} at character ${at + 1}: ${excerpt}`);
  }
}

/** JSON that may be unfinished, with each number that would be rounded as a string. */
export function withLongNumbersQuoted(json: string): string {
  if (!/\d{16}/.test(json)) return json;
  return json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g, (token) =>
    wouldRound(token) ? `"${token}"` : token,
  );
}

function wouldRound(literal: string): boolean {
  const number = Number(literal);
  if (!isUnsafe(number)) return false;
  if (!Number.isFinite(number)) return true;
  // Digits that are just how a double prints may have been rounded by a server on the way, so they are not vouched for.
  if (String(number) === literal) return false;
  return significantDigits(literal) > (/e/i.test(literal) ? 17 : ROUND_DIGITS);
}

function significantDigits(literal: string): number {
  const digits = literal.replace(/e.*|\D/gi, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return end;
}

/** Whether a number is beyond those that are all told apart. */
export function isUnsafe(number: number): boolean {
  return Math.abs(number) > Number.MAX_SAFE_INTEGER;
}

/** The digits of a number beyond the safe integers, if it is so round that none of them can have been lost. */
export function roundDigits(number: number): string | undefined {
  if (!Number.isFinite(number) || significantDigits(String(number)) > ROUND_DIGITS) return undefined;
  const [mantissa = "", exponent] = Math.abs(number).toExponential().split("e");
  return (number < 0 ? "-" : "") + mantissa.replace(".", "").padEnd(Number(exponent) + 1, "0");
}

/** Deeper JSON than this is kept as text, since much that handles a transcript recurses. */
export const MAX_STORED_DEPTH = 150;

/** Whether a value nests more than `depth` levels deep. */
export function nestsBeyond(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (depth === 0) return true;
  for (const child of Array.isArray(value) ? value : Object.values(value))
    if (nestsBeyond(child, depth - 1)) return true;
  return false;
}

/** A call's arguments in a form that can be stored: as they are, or as text if they nest too deeply. */
export function storable(sent: unknown): unknown {
  if (!nestsBeyond(sent, MAX_STORED_DEPTH)) return sent;
  try {
    return JSON.stringify(sent);
  } catch (error) {
    // A cycle is a TypeError, and would never end.
    return error instanceof RangeError ? writeJson(sent) : sent;
  }
}

/**
 * Plain data as JSON, however deeply it nests. `JSON.stringify` recurses, and runs out of stack.
 * @param unquoted The strings that stand for numbers.
 */
export function writeJson(root: unknown, unquoted: ReadonlySet<unknown> = new Set()): string {
  let text = "";
  const pending: (string | { value: unknown })[] = [{ value: root }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") text += next;
    else if (unquoted.has(next.value)) text += next.value;
    else if (!isRecord(next.value) && !Array.isArray(next.value))
      text += JSON.stringify(next.value) ?? "null";
    else {
      const isList = Array.isArray(next.value);
      const entries = Object.entries(next.value);
      text += isList ? "[" : "{";
      pending.push(isList ? "]" : "}");
      for (let index = entries.length - 1; index >= 0; index--) {
        const [key, value] = entries[index] as [string, unknown];
        pending.push({ value }, `${index > 0 ? "," : ""}${isList ? "" : `${JSON.stringify(key)}:`}`);
      }
    }
  }
  return text;
}
