import type { Limits } from "../settings/limits.ts";

const SHALLOW = 8;
const LONGEST_NUMBER = 25;

/** A bound on the size of a value that is cheaper than counting its bytes. It is infinite beyond `depth` levels. */
function mostBytes(value: unknown, depth: number): number {
  if (typeof value === "number") return LONGEST_NUMBER;
  if (typeof value !== "object" || value === null) return 3 * String(value).length + 2;
  if (depth < 1) return Number.POSITIVE_INFINITY;
  let bytes = 1;
  for (const key of Object.keys(value)) {
    bytes += 3 * key.length + 4 + mostBytes((value as Record<string, unknown>)[key], depth - 1);
    if (bytes === Number.POSITIVE_INFINITY) break;
  }
  return bytes;
}

/** Why arguments are too big to look at, if they are. It does not recurse far, since depth is what it guards against. */
export function oversize(args: unknown, { maxArgumentBytes, maxArgumentDepth }: Limits): string | undefined {
  if (mostBytes(args, Math.min(maxArgumentDepth, SHALLOW)) < maxArgumentBytes) return undefined;
  let bytes = 0;
  let level = [args];
  for (let depth = 1; level.length > 0; depth++) {
    const next: unknown[] = [];
    for (const value of level) {
      if (typeof value !== "object" || value === null) {
        bytes += Buffer.byteLength(String(value)) + (typeof value === "string" ? 2 : 0);
      } else {
        if (depth > maxArgumentDepth)
          return `The arguments nest more than ${maxArgumentDepth} levels deep. Flatten them.`;
        // As JSON, less its escapes: a bracket, then each member with its comma or the closing bracket.
        bytes++;
        for (const key of Object.keys(value)) {
          bytes += Array.isArray(value) ? 1 : Buffer.byteLength(key) + 4;
          next.push(Reflect.get(value, key));
        }
      }
      if (bytes > maxArgumentBytes)
        return `The arguments are over ${maxArgumentBytes} bytes. Send less at a time.`;
    }
    level = next;
  }
  return undefined;
}
