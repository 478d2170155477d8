import type { JsonSchema } from "@proviso/core";
import { expect, test } from "vitest";
import { checkSchemas } from "../test/schema-rules.ts";
import { toOutputSchema } from "./output-schema.ts";

const holding = (value: JsonSchema): JsonSchema => ({
  type: "object",
  properties: { value },
  required: ["value"],
  $defs: { Name: { type: "string" } },
});
const many = (count: number, schema: JsonSchema): JsonSchema => ({
  type: "object",
  properties: Object.fromEntries([...Array(count).keys()].map((index) => [`p${index}`, schema])),
});

test.each<[JsonSchema, JsonSchema]>([
  [
    { type: "integer", minimum: 1, description: "Age." },
    { type: "integer", description: "Age. (minimum: 1)" },
  ],
  [
    { type: "string", format: "date-time" },
    { type: "string", format: "date-time" },
  ],
  [
    { type: "string", format: "regex" },
    { type: "string", description: '(format: "regex")' },
  ],
  [
    { type: "string", pattern: "(?=a)" },
    { type: "string", description: '(pattern: "(?=a)")' },
  ],
  [
    { type: "array", items: { $ref: "#/$defs/Name" }, minItems: 2 },
    { type: "array", items: { type: "string" }, description: "(minItems: 2)" },
  ],
  [{ enum: ["a", null] }, { anyOf: [{ type: "string", enum: ["a"] }, { type: "null" }] }],
  [
    { oneOf: [{ const: 1 }, { type: "string" }] },
    { anyOf: [{ type: "number", enum: [1] }, { type: "string" }] },
  ],
  [
    many(1, { type: "string" }),
    { ...many(1, { type: "string" }), required: [], additionalProperties: false },
  ],
])("converts %j to a form that the API takes", (given, expected) => {
  const schema = toOutputSchema(holding(given)) ?? {};
  expect(schema.properties?.value).toEqual(expected);
  checkSchemas({
    model: "m",
    max_tokens: 1,
    messages: [],
    output_config: { format: { type: "json_schema", schema } },
  });
});

test.each<[string, JsonSchema]>([
  ["recursion", { $ref: "#" }],
  ["an external reference", { $ref: "other.json" }],
  ["a record", { type: "object", additionalProperties: { type: "number" } }],
  ["any object", { type: "object" }],
  ["any value", {}],
  ["an array of anything", { type: "array" }],
  ["a tuple", { type: "array", prefixItems: [{ type: "number" }], items: false }],
  ["an enum of objects", { enum: [{}] }],
  ["many optionals", many(13, { type: "string" })],
  ["many unions", many(9, { type: ["string", "null"] })],
])("declines %s", (_, schema) => {
  expect(toOutputSchema(holding(schema))).toBeUndefined();
});
