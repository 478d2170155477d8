import { isRecord } from "../base/type-guards.ts";
import { applying } from "./applying.ts";
import { UNTRUSTED } from "./extraction.ts";
import type { JsonSchema } from "./json-schema.ts";

/**
 * The fields of a result that have something in them and that its schema marks as untrusted, each as a path of keys. A
 * mark in any member of a union counts, since to be wrong that way is safe.
 */
export function untrustedFields(json: unknown, root: JsonSchema): string[] {
  const fields = new Set<string>();
  function visit(value: unknown, schemas: readonly unknown[], path: string): void {
    const nodes = applying(schemas, root);
    if (nodes.length === 0 || value === null || value === undefined || value === "") return;
    if (nodes.some((node) => node[UNTRUSTED] === true)) fields.add(path);
    else if (Array.isArray(value)) {
      const items = nodes.flatMap((node) => [node.items, node.prefixItems].flat());
      for (const item of value) visit(item, items, path);
    } else if (isRecord(value)) {
      for (const [key, child] of Object.entries(value)) {
        const own = nodes.flatMap(({ properties = {}, additionalProperties, patternProperties }) =>
          Object.hasOwn(properties, key)
            ? [properties[key]]
            : [additionalProperties, ...Object.values(patternProperties ?? {})],
        );
        visit(child, own, path ? `${path}.${key}` : key);
      }
    }
  }
  visit(json, [root], "");
  return [...fields];
}
