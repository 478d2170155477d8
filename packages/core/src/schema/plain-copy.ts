import { isRecord } from "../base/type-guards.ts";
import { put } from "./json-schema.ts";
import { toJson } from "./to-json.ts";

/**
 * A copy of a value that shares nothing with it and has no instances but `Date`, `URL`, `Map` and `Set`.
 * @param json The value as JSON. What that leaves out, the copy does too.
 */
export function plainCopy(value: unknown, json: unknown = toJson(value)): unknown {
  if (typeof value === "bigint") return value;
  if (typeof value !== "object" && typeof json !== "object") return json;
  if (value instanceof Date) return new Date(value);
  if (value instanceof URL) return new URL(value);
  if (typeof json !== "object" || json === null) return json;
  if (Array.isArray(json)) {
    const items = Array.isArray(value)
      ? value
      : value instanceof Set || value instanceof Map
        ? [...value]
        : [];
    const copies = json.map((item, at) => (items.length === json.length ? plainCopy(items[at], item) : item));
    if (value instanceof Map) return new Map(copies as [unknown, unknown][]);
    return value instanceof Set ? new Set(copies) : copies;
  }
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(json)) {
    const own = value instanceof Map ? value.get(key) : isRecord(value) ? value[key] : undefined;
    put(copy, key, plainCopy(own, (json as Record<string, unknown>)[key]));
  }
  return value instanceof Map ? new Map(Object.entries(copy)) : copy;
}
