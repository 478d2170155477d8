// The SDK reads messages with JSON.parse, which rounds a 64-bit id. So such numbers are put in marked strings before the
// SDK sees them, and are taken out again afterwards.
import { isRecord } from "@proviso/core";

/** No peer can know it, so none of their strings is taken for a number. */
let mark: string | undefined;

/** JSON text, or any whole lines of it, with each integer that JavaScript cannot hold in a marked string. */
export function markLongIntegers(json: string): string {
  if (!/\d{16}/.test(json)) return json;
  mark ??= `${crypto.randomUUID()}:`;
  let isInString = false;
  return json.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    const isLong = !isInString && /^-?[1-9]\d{15,}$/.test(token) && !Number.isSafeInteger(Number(token));
    return isLong ? `"${mark}${token}"` : token;
  });
}

/** A copy of a value in which each marked integer is what `convert` makes of its digits. */
export function unmarked<T>(value: T, convert: (digits: string) => unknown): T {
  if (mark === undefined) return value;
  if (typeof value === "string")
    return value.startsWith(mark) ? (convert(value.slice(mark.length)) as T) : value;
  if (Array.isArray(value)) return value.map((item) => unmarked(item, convert)) as T;
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [key, unmarked(child, convert)]),
  ) as T;
}

/** A value as JSON, with each marked integer as it was written. */
export function exactJson(value: unknown): string {
  const json = JSON.stringify(value);
  return mark === undefined ? json : json.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1");
}
