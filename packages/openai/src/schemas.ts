import { isRecord, type JsonSchema, mapSchema, misconfigured } from "@proviso/core";
import { closedSchemas } from "@proviso/provider";

/** A schema in the subset that strict mode takes, or undefined if it may not fit. */
export const toStrictSchema = closedSchemas({
  formats: "date-time time date duration email hostname ipv4 ipv6 uuid".split(" "),
  maxDepth: 10,
  // The limit is 1,000, but above 250 another applies, on their total length.
  maxEnumValues: 250,
  refusedInEnums: /["\\\p{Cc}]/u,
  allRequired: true,
});

/** A step's schema as the format of a reply. */
export function toFormat(output: JsonSchema) {
  const schema = toStrictSchema(output);
  if (!schema) throw misconfigured("The model cannot be held to this schema. Ask supportsOutput first.");
  return { name: "answer", schema, strict: true };
}

/** A tool's schema whole, but for OpenAI's demands that the root has `properties` and every array `items`. */
export const toOpenSchema = remembered(({ $schema: _, ...schema }) => ({
  properties: {},
  ...mapSchema(schema, (node) => {
    if (![node.type].flat().includes("array") || isRecord(node.items)) return node;
    const length = node.items === false && { maxItems: node.prefixItems?.length ?? 0 };
    return { ...node, ...length, items: {} };
  }),
}));

/** `convert`, done once for each schema. A tool's schema is the same object in every turn of a step. */
export function remembered(convert: (schema: JsonSchema) => JsonSchema): typeof convert {
  const known = new WeakMap<JsonSchema, JsonSchema>();
  return (schema) => {
    const result = known.get(schema) ?? convert(schema);
    known.set(schema, result);
    return result;
  };
}
