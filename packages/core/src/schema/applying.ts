import { isRecord } from "../base/type-guards.ts";
import { type JsonSchema, resolveRef } from "./json-schema.ts";

/** These schemas, with all that they refer to or are made of. */
export function applying(schemas: readonly unknown[], root: JsonSchema): JsonSchema[] {
  const nodes = new Set(schemas.filter(isRecord) as JsonSchema[]);
  for (const { $ref, anyOf, oneOf, allOf } of nodes) {
    const parts = [typeof $ref === "string" && resolveRef(root, $ref), anyOf, oneOf, allOf].flat();
    for (const part of parts) if (isRecord(part)) nodes.add(part);
  }
  return [...nodes];
}
