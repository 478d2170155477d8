import { isRecord } from "../base/type-guards.ts";
import { type JsonSchema, mapSchema } from "./json-schema.ts";

interface Declared {
  names: Set<string>;
  /** Some object in it takes keys that it does not name. */
  hasRecords: boolean;
}

const known = new WeakMap<JsonSchema, Declared>();

/** The properties that a schema declares, at any depth. */
export function declaredProperties(schema: JsonSchema): Declared {
  const declared = known.get(schema) ?? { names: new Set(), hasRecords: false };
  if (!known.has(schema))
    mapSchema(schema, (node) => {
      for (const name of Object.keys(node.properties ?? {})) declared.names.add(name);
      declared.hasRecords ||= isRecord(node.additionalProperties) || !!node.patternProperties;
      return node;
    });
  known.set(schema, declared);
  return declared;
}
