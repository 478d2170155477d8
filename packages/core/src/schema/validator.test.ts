import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findFaults } from "./faults.ts";
import { Validator } from "./validator.ts";

const key = fc.constantFrom("a", "b", "c", "ab");
const count = fc.nat(3);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, 1, 2, 1.5, -1, "", "a", "ab", "😀", "2030-01-31", "a@b.co"),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(key, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const { schema } = fc.letrec((tie) => {
  const sub = fc.oneof(
    { maxDepth: 3, depthIdentifier: "schema" },
    fc.constantFrom(true, false, { type: "string" }),
    tie("schema"),
    tie("schema"),
  );
  const child = fc.oneof(sub, fc.constant({ $ref: "#/$defs/Root" }));
  const list = fc.array(sub, { minLength: 1, maxLength: 3 });
  const keywords = {
    type: fc.uniqueArray(fc.constantFrom(..."null boolean object array number string integer".split(" ")), {
      minLength: 1,
    }),
    const: value,
    enum: fc.array(value, { minLength: 1, maxLength: 3 }),
    ...Object.fromEntries(
      "minimum exclusiveMaximum minLength maxLength minItems maxItems minProperties maxProperties"
        .split(" ")
        .map((name) => [name, count]),
    ),
    multipleOf: fc.constantFrom(0.5, 2),
    pattern: fc.constantFrom("^a", "b$"),
    format: fc.constantFrom("date", "email", "int32", "unheard-of"),
    uniqueItems: fc.boolean(),
    required: fc.uniqueArray(key, { maxLength: 2 }),
    dependentRequired: fc.dictionary(key, fc.uniqueArray(key), { maxKeys: 1 }),
    dependentSchemas: fc.dictionary(key, sub, { maxKeys: 1 }),
    properties: fc.dictionary(key, child, { maxKeys: 2 }),
    patternProperties: fc.dictionary(fc.constant("^a"), child, { maxKeys: 1 }),
    additionalProperties: child,
    propertyNames: sub,
    items: child,
    prefixItems: fc.array(child, { minLength: 1, maxLength: 2 }),
    anyOf: list,
    oneOf: list,
    allOf: list,
    not: sub,
  };
  const entry = fc.oneof(
    ...Object.entries(keywords).map(([name, arbitrary]) => arbitrary.map((given) => ({ [name]: given }))),
    // biome-ignore lint/suspicious/noThenProperty: it is the keyword of JSON Schema.
    fc.record({ if: sub, then: sub, else: sub }),
  );
  return { schema: fc.array(entry, { maxLength: 3 }).map((entries) => Object.assign({}, ...entries)) };
});

test("accepts what Ajv accepts, and finds a fault in all else", async () => {
  const ajv = addFormats(new Ajv2020({ strict: false, logger: false, allErrors: true }));
  const property = fc.asyncProperty(
    schema,
    fc.array(value, { minLength: 20, maxLength: 20 }),
    async (node, values) => {
      const root = JSON.parse(JSON.stringify({ $ref: "#/$defs/Root", $defs: { Root: node } }));
      const [theirs, ours] = [ajv.compile(root), await Validator.for(root)];
      expect(values.map((each) => findFaults(each, ours).length === 0)).toEqual(
        values.map((each) => theirs(each)),
      );
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 400 });
});

test.each([
  [{ allOf: [{ properties: { a: {} } }], unevaluatedProperties: false }, { a: 1 }, { a: 1, b: 1 }],
  [{ anyOf: [{ prefixItems: [{ const: 1 }] }, {}], unevaluatedItems: false }, [1], [2]],
  [{ contains: { const: 1 }, minContains: 2, maxContains: 2 }, [1, 2, 1], [1, 1, 1]],
  [{ $ref: "#name", $defs: { a: { $anchor: "name", type: "string" } } }, "a", 1],
  [{ $ref: "urn:a", $defs: { a: { $id: "urn:a", type: "string" } } }, "a", 1],
  [{ multipleOf: 0.01 }, 19.99, 19.995],
  [{ multipleOf: 0.1 }, -0.3, 1e-9],
  [{ multipleOf: 2 }, 2 ** 52, 2 ** 52 + 1],
  [{ type: "string", nullable: true }, null, 1],
  [{ format: "date", formatMinimum: "2030-01-01" }, "2030-01-01", "2029-12-31"],
  [
    { uniqueItems: true },
    [{ a: 1 }, { a: "1" }],
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
  ],
  [{ anyOf: [{ $ref: "#" }, { type: "string" }] }, "a", 1],
  [{ type: "string", $defs: { unused: { $ref: "#/$defs/gone" } } }, "a", 1],
])("%j takes %j and not %j", async (root, good, bad) => {
  const validator = await Validator.for(root);
  expect([findFaults(good, validator).length, findFaults(bad, validator).length]).toEqual([0, 1]);
});

test.each([
  [{ type: "text" }, "#/type must be one or more of"],
  [{ properties: { a: { required: true } } }, "#/properties/a/required must be a list"],
  [{ items: { $ref: "#/$defs/Gone" } }, "#/items refers to #/$defs/Gone, which is not there"],
  [{ $ref: "#/$defs/A", $defs: { A: { not: { $ref: "#/$defs/Gone" } } } }, "refers to #/$defs/Gone"],
  [{ pattern: "(" }, "Invalid regular expression"],
])("%j is refused, with the place", async (root, message) => {
  await expect(Validator.for(root)).rejects.toThrow(message);
});
