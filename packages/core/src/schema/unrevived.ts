import { isRecord } from "../base/type-guards.ts";
import { type Fault, shown } from "./faults.ts";

const RICH = [Date, URL, Set, Map];

/** Where a value has only the JSON of what its schema gives, such as text in place of a `Date`. */
export function unrevived(value: unknown, parsed: unknown, path: readonly string[] = []): Fault[] {
  if (value === parsed || value === undefined) return [];
  const type = RICH.find((each) => parsed instanceof each);
  if (type || typeof parsed === "bigint") {
    const isRight = type ? value instanceof type : typeof value === "bigint";
    return isRight ? [] : [{ path, expected: `expected a ${type?.name ?? "bigint"}`, got: shown(value) }];
  }
  if (!Array.isArray(parsed) && !isRecord(parsed)) return [];
  return Object.entries(parsed).flatMap(([key, child]) =>
    unrevived(Object(value)[key], child, [...path, key]),
  );
}
