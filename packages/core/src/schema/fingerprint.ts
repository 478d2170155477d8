import { createHash } from "node:crypto";
import { isRecord } from "./json-schema.ts";
import { toJson } from "./to-json.ts";

/** A hash of a value's content, the same whatever order its keys are in. */
export function fingerprint(value: unknown): string {
  const sorted = (_key: string, child: unknown) =>
    isRecord(child) ? Object.fromEntries(Object.entries(child).sort(([a], [b]) => (a < b ? -1 : 1))) : child;
  return createHash("sha256")
    .update(JSON.stringify([toJson(value)], sorted))
    .digest("hex");
}
