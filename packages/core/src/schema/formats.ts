import type { JsonSchema } from "./json-schema.ts";
import { withinCpu } from "./time-limit.ts";

type FormatTest = RegExp | ((value: never) => boolean);

/** The tests of `format`, by name, as ajv-formats gives them. */
export type Formats = Record<
  string,
  | true
  | FormatTest
  | { type?: string; validate: FormatTest; compare?(value: string, bound: string): number | undefined }
>;

/** Some of the tests backtrack, which takes noticeable time only on a longer text than this. */
const SHORT = 500;
const LONG_TEXT_MS = 200;

const BOUNDS: [keyword: string, sign: string, holds: (order: number) => boolean][] = [
  ["formatMaximum", "<=", (order) => order <= 0],
  ["formatMinimum", ">=", (order) => order >= 0],
  ["formatExclusiveMaximum", "<", (order) => order < 0],
  ["formatExclusiveMinimum", ">", (order) => order > 0],
];

export async function loadFormats(): Promise<Formats> {
  const loaded = await import("ajv-formats/dist/formats.js");
  // It is CommonJS, whose exports some loaders give only as the default.
  return (loaded.fullFormats ?? Object(loaded).default.fullFormats) as Formats;
}

/** Whether a value has a format, or undefined if that could not be told in time. An unknown format passes. */
export function hasFormat(value: string | number, name: string, formats: Formats): boolean | undefined {
  const format = Object.hasOwn(formats, name) ? formats[name] : undefined;
  if (format === undefined || format === true) return true;
  const { type = "string", validate } = "validate" in format ? format : { validate: format };
  if (typeof value !== type) return true;
  const test = () => (validate instanceof RegExp ? validate.test(String(value)) : validate(value as never));
  return String(value).length <= SHORT ? test() : withinCpu(LONG_TEXT_MS, test)?.value;
}

/** The bound, such as `formatMinimum`, that a date or time is beyond, in words. */
export function beyondBound(value: string, node: JsonSchema, formats: Formats): string | undefined {
  const { compare } = Object(formats[node.format ?? ""]);
  for (const [keyword, sign, holds] of compare ? BOUNDS : []) {
    const bound = node[keyword];
    if (typeof bound === "string" && !holds(compare(value, bound) ?? 0)) return `should be ${sign} ${bound}`;
  }
  return undefined;
}
