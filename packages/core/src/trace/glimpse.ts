import { type Scrub, scrubJson } from "../redaction/redact.ts";
import { head, toJson } from "../schema/to-json.ts";

const LENGTH = 60;
const MOST_FIELDS = 6;
const MAX_DEPTH = 3;

/** The start of a value as text, by which a person can tell one item from another. */
export function glimpseOf(value: unknown, scrub: Scrub | undefined): string {
  let sample: unknown;
  try {
    // Text is scrubbed whole, since a cut through a secret would leave a half that no pattern matches.
    sample = sampleOf(value, scrub ? Number.POSITIVE_INFINITY : LENGTH + 1, 0);
  } catch {
    // The item's own `toJSON` threw, which is no reason for its work to fail.
    return "";
  }
  const json = scrub ? scrubJson(sample, scrub) : sample;
  const written = typeof json === "string" ? json : (JSON.stringify(json) ?? "");
  const text = scrub?.(written) ?? written;
  return text.length > LENGTH ? `${head(text, LENGTH - 1)}…` : text;
}

/**
 * A value's first few fields, as JSON. Every item may point to one large object, so objects inside are left out, unless
 * there is nothing else to show. No getter runs.
 */
function sampleOf(given: unknown, longest: number, depth: number): unknown {
  const value: unknown = hasToJson(given) ? given.toJSON() : given;
  if (typeof value === "string") return head(value, longest);
  if (!isNested(value)) return toJson(value);
  const fields = firstFields(value);
  const opens = depth < MAX_DEPTH && fields.every(([, field]) => isNested(field));
  const sampled = fields.map(([key, field], at) => [
    key,
    !isNested(field) || (opens && at === 0) ? sampleOf(field, longest, depth + 1) : "…",
  ]);
  return Array.isArray(value) ? sampled.map(([, field]) => field) : Object.fromEntries(sampled);
}

function firstFields(value: object): [string, unknown][] {
  const keys = Object.keys(Array.isArray(value) ? value.slice(0, MOST_FIELDS) : value).slice(0, MOST_FIELDS);
  return keys.map((key) => [key, Object.getOwnPropertyDescriptor(value, key)?.value]);
}

function isNested(value: unknown): value is object {
  return (
    typeof value === "object" && value !== null && !(value instanceof Date) && !ArrayBuffer.isView(value)
  );
}

/** A Buffer's `toJSON` lists every byte. */
function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof Object(value).toJSON === "function" && !ArrayBuffer.isView(value);
}
