import { inert } from "../base/inert.ts";
import { put } from "./json-schema.ts";

const MAX_DEPTH = 200;

type Read = (owner: object, key: string) => unknown;

const sizeOf = (bytes: ArrayBufferView | ArrayBuffer) => `[${bytes.byteLength} bytes]`;

/**
 * Any value as plain JSON that a model can read. Nothing throws or silently becomes `{}`: a bigint becomes its
 * digits, a Map an object or pairs, a Set an array, and a cycle a marker.
 */
export function toJson(
  value: unknown,
  ancestors: object[] = [],
  ofBytes = sizeOf,
  read: Read = Reflect.get,
): unknown {
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (ancestors.includes(value)) return "[circular]";
  if (ancestors.length >= MAX_DEPTH) return "[too deep]";
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return ofBytes(value);
  if (value instanceof RegExp) return String(value);
  ancestors.push(value);
  const json = contents(value, (child) => toJson(child, ancestors, ofBytes, read), read);
  ancestors.pop();
  return json;
}

function contents(value: object, convert: (child: unknown) => unknown, read: Read): unknown {
  if ("toJSON" in value && typeof value.toJSON === "function") return convert(value.toJSON());
  if (value instanceof Error) return { name: value.name, message: value.message };
  const isKeyed = value instanceof Map && [...value.keys()].every((key) => typeof key === "string");
  if (!isKeyed && (Array.isArray(value) || value instanceof Set || value instanceof Map)) {
    const items: unknown[] = [];
    for (const item of value) items.push(convert(item) ?? null);
    return items;
  }
  const json: Record<string, unknown> = {};
  for (const key of value instanceof Map ? value.keys() : Object.keys(value)) {
    const child = convert(value instanceof Map ? value.get(key) : read(value, key));
    if (child !== undefined) put(json, key, child);
  }
  return json;
}

/** A value as text for a model: text as it is, anything else as JSON. */
export function toText(value: unknown): string {
  return typeof value === "string" ? value : (JSON.stringify(toJson(value)) ?? "");
}

/** At most `limit` characters of text, not ending in half a surrogate pair, which providers refuse. */
export function head(text: string, limit: number): string {
  return text.length <= limit ? text : text.slice(0, Math.max(0, limit)).replace(/[\uD800-\uDBFF]$/, "");
}

/** Text on one line, shortened to about `limit` characters, that cannot drive a terminal. */
export function brief(text: string, limit = 60): string {
  const line = head(text, limit * 4)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return inert(line.length > limit ? `${head(line, limit - 1)}…` : line);
}
