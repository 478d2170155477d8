import { distance } from "fastest-levenshtein";
import { misconfigured } from "./errors.ts";
import { adviceFor } from "./guessed-options.ts";
import { isRecord } from "./type-guards.ts";

/** Milliseconds, or text such as `"500ms"`, `"30s"`, `"5m"`, `"2h"` and `"1d"`. */
export type Duration = number | string;

/** What an option must be, in words and as a test. */
export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

const UNIT_MS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000, w: 604_800_000 };

/** A duration in milliseconds, or NaN for anything else. */
export function milliseconds(duration: unknown): number {
  if (typeof duration === "number") return duration;
  const match = typeof duration === "string" ? /^(\d+(?:\.\d+)?) ?(ms|[smhdw])$/.exec(duration) : null;
  return match ? Number(match[1]) * UNIT_MS[match[2] as keyof typeof UNIT_MS] : Number.NaN;
}

export function durationText(duration: Duration): string {
  return typeof duration === "number" ? `${duration}ms` : duration;
}

export const is = {
  anything: ["anything", () => true],
  boolean: ["true or false", (value) => typeof value === "boolean"],
  text: ["text that is not empty", (value) => typeof value === "string" && value.trim() !== ""],
  function: ["a function", (value) => typeof value === "function"],
  object: ["an object", isRecord],
  names: [
    "a list of names",
    (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
  ],
  count: ["a whole number, 1 or more", (value) => Number.isSafeInteger(value) && Number(value) >= 1],
  countOrZero: ["a whole number, 0 or more", (value) => Number.isSafeInteger(value) && Number(value) >= 0],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
  amount: ["a number, 0 or more", (value) => Number.isFinite(value) && Number(value) >= 0],
  duration: ['a duration such as 500, "30s" or "1d"', (value) => milliseconds(value) > 0],
} satisfies Record<string, Rule>;

export function oneOf(...choices: string[]): Rule {
  return [choices.map((choice) => `"${choice}"`).join(" or "), (value) => choices.includes(value as string)];
}

/** The names, most like `wanted` first. */
export function nearest(wanted: string, names: Iterable<string>): string[] {
  const away = (name: string) => distance(wanted.slice(0, 100).toLowerCase(), name.toLowerCase());
  return [...names].sort((a, b) => away(a) - away(b));
}

/** Whether two names differ only in the order or case of their letters, in separators, or by a plural. */
export function isSlipOf(name: string, other: string): boolean {
  const letters = (text: string) => [...text.toLowerCase().replace(/[_-]|s$/g, "")].sort().join("");
  return letters(name) === letters(other);
}

/** Throws, naming the option, if `value` breaks the rule. Objects are not printed, as they may hold secrets. */
export function checkOption(where: string, name: string, value: unknown, [expected, test]: Rule): void {
  if (test(value)) return;
  const shown =
    typeof value === "string"
      ? JSON.stringify(value)
      : Object(value) === value
        ? `this ${Array.isArray(value) ? "array" : typeof value}`
        : String(value);
  const gap = Array.isArray(value) ? value.findIndex((item) => item === undefined || item === null) : -1;
  const place = gap < 0 ? "" : `, whose item ${gap} is ${Object(value)[gap]}`;
  throw misconfigured(`${where}: ${name} must be ${expected}, not ${shown}${place}.`);
}

/** Throws for an option that is misspelt or breaks its rule. An undefined option counts as absent. */
export function checkOptions(where: string, options: unknown, rules: Readonly<Record<string, Rule>>): void {
  checkOption(where, "options", options, is.object);
  for (const [name, value] of Object.entries(options as object)) {
    if (value === undefined) continue;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const known = nearest(name, Object.keys(rules)).join(", ");
      const parts = [`there is no option "${name}".`, adviceFor(where, name), `The options are ${known}.`];
      throw misconfigured(`${where}: ${parts.filter(Boolean).join(" ")}`);
    }
    checkOption(where, name, value, rule);
  }
}

/** The options that were given a value, so that spreading them hides no default. */
export function given<Options extends object>(options: Options | undefined): Partial<Options> {
  const set: Partial<Options> = {};
  for (const name in options) if (options[name] !== undefined) set[name] = options[name];
  return set;
}
