import { misconfigured } from "../base/errors.ts";
import { nearest } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { ambient } from "../context/ambient.ts";
import type { CallRecord } from "../context/events.ts";

type Named = Pick<CallRecord, "input" | "parameter">;

/** A call's argument, by its name or a path such as `"order.id"`. A lone object goes by its parameter's name too. */
export function argumentAt({ input = {}, parameter }: Named, path: string): unknown {
  const keys = Object.hasOwn(input, path) ? [path] : path.split(".");
  if (keys[0] === parameter && !Object.hasOwn(input, keys[0] as string)) keys.shift();
  return keys.reduce(childAt, input);
}

/** In a list, a key reads that property of each item. */
function childAt(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return value.map((item) => childAt(item, key));
  return isRecord(value) ? value[key] : undefined;
}

/** The arguments of the call that is being checked. Throws for a name that it cannot have, which would check nothing. */
export function subjectArguments(where: string, paths: readonly string[]): unknown[] {
  const subject = ambient.getStore()?.subject;
  const named = subject?.named() ?? {};
  return paths.map((path) => {
    const value = argumentAt(named, path);
    const names = value === undefined ? (subject?.names() ?? []) : undefined;
    if (names && !names.includes(path) && !names.includes(path.split(".")[0] as string))
      throw misconfigured(
        `${where}: the call has no argument "${path}". It has: ${nearest(path, new Set(names)).join(", ") || "none"}.`,
      );
    return value;
  });
}
