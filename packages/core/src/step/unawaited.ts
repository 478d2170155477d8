import { misconfigured } from "../base/errors.ts";
import { isThenable } from "../base/type-guards.ts";

/** As deep as a model is shown. */
const MAX_DEPTH = 200;

/** Throws if data for a model holds a call or a promise, which the model would be shown as `{}`. */
export function checkAwaited(name: "context" | "input", data: unknown): void {
  if (typeof data !== "object" || data === null) return;
  const path = pathToThenable(data, new Set(), 0);
  if (path === undefined) return;
  throw misconfigured(
    `${name}${path} is a call or a promise, so the model would not be shown its value. Await it first, or pass its value on with pipe.`,
  );
}

/** It looks only where `toJson` does, so a promise that an object keeps to itself is no mistake. */
function pathToThenable(value: object, seen: Set<object>, depth: number): string | undefined {
  if (seen.has(value) || depth >= MAX_DEPTH) return undefined;
  if (ArrayBuffer.isView(value) || value instanceof Error) return undefined;
  if ("toJSON" in value && typeof value.toJSON === "function") return undefined;
  if (isThenable(value)) {
    // Nobody will await it now, and its failure would end the process before this error was read.
    if (value instanceof Promise) value.catch(() => {});
    return "";
  }
  seen.add(value);
  const isList = Array.isArray(value) || value instanceof Set;
  const children = isList ? [...value].entries() : value instanceof Map ? value : Object.entries(value);
  let first: string | undefined;
  for (const [key, child] of children) {
    const rest = typeof child === "object" && child ? pathToThenable(child, seen, depth + 1) : undefined;
    if (rest !== undefined)
      first ??= `${isList || typeof key !== "string" ? `[${String(key)}]` : `.${key}`}${rest}`;
  }
  return first;
}
