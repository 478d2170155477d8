import fc from "fast-check";
import { expect, test } from "vitest";
import { findFaults } from "./faults.ts";
import { plainReader } from "./plain-reader.ts";
import { project } from "./project.ts";
import { copyOf } from "./repair.ts";
import { asMeant } from "./shape.ts";
import { Validator } from "./validator.ts";

const NAMES = ["a", "b", "note", "constructor"];
const LEAVES = [
  [
    { type: "string" },
    ["x", "", "null", "7", "10:30", "12345678901234567890", 'x", "b": "y', '<parameter name="a">'],
  ],
  [{ type: "string", enum: ["open", "Paid"] }, ["open", "Paid", "paid"]],
  [{ type: "string", const: "one" }, ["one", "One"]],
  [{ type: "string", minLength: 2 }, ["😀", "ab"]],
  [{ type: "string", format: "email" }, ["a@b.co", "n/a"]],
  [{ type: "string", "x-proviso": "bigint" }, ["1", 1]],
  [{ type: "number", minimum: 0 }, [0, 1.5, -1, 2 ** 60 + 2048, Number.NaN]],
  [{ type: "integer" }, [1, 1.5, "1"]],
  [{ type: "boolean" }, [true, "true"]],
  [{ type: ["string", "null"] }, [null, "null"]],
  [{}, [1, { a: 1 }]],
];

class Row {
  a = "x";
}
const ODD = [null, undefined, 1, "x", [], {}, new Row(), new Date(0), new Set(["x"]), { toJSON: () => "x" }];
const orOdd = (values) => fc.oneof({ arbitrary: values, weight: 15 }, fc.constantFrom(...ODD));

/** A schema, and values that mostly fit it. */
const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    fc
      .constantFrom(...LEAVES)
      .map(([schema, values]) => ({ schema, values: orOdd(fc.constantFrom(...values)) })),
    tie("node").map(({ schema, values }) => ({
      schema: { type: "array", items: schema },
      values: orOdd(fc.array(values, { maxLength: 2 })),
    })),
    tie("node").map(({ schema, values }) => ({
      schema: { anyOf: [schema, { type: "null" }] },
      values: fc.option(values),
    })),
    { arbitrary: tie("object"), weight: 3 },
  ),
  object: fc
    .uniqueArray(fc.tuple(fc.constantFrom(...NAMES), tie("node"), fc.boolean()), {
      selector: ([name]) => name,
      maxLength: 2,
    })
    .map((fields) => {
      const required = fields.flatMap(([name, _node, isRequired]) => (isRequired ? name : []));
      const each = (pick) => Object.fromEntries(fields.map(([name, field]) => [name, pick(field)]));
      const values = fc.record(
        { extra: fc.constant(1), ...each(({ values }) => values) },
        { requiredKeys: required, noNullPrototype: true },
      );
      return {
        schema: {
          type: "object",
          properties: each(({ schema }) => schema),
          required,
          additionalProperties: false,
        },
        values: orOdd(
          fc.tuple(values, fc.nat(3)).map(([{ extra, ...rest }, n]) => (n ? rest : { ...rest, extra })),
        ),
      };
    }),
}));

const inFull = {
  model(value, validator) {
    const meant = asMeant(value, validator, {});
    return { json: copyOf(meant.value), faults: [...meant.slips, ...findFaults(meant.value, validator)] };
  },
  tool: (value, validator) => project(value, validator, {}),
};

test.each(["model", "tool"])(
  "what the one pass takes from a %s, the full reading gives too",
  async (source) => {
    let taken = 0;
    const cases = node.chain(({ schema, values }) => fc.tuple(fc.constant(schema), values));
    await fc.assert(
      fc.asyncProperty(cases, async ([schema, value]) => {
        const validator = await Validator.for(schema);
        const json = plainReader(validator, source)(value, []);
        if (json === undefined) return;
        taken++;
        // As text, since the order of properties is in cache keys.
        expect(JSON.stringify({ faults: [], json })).toBe(
          JSON.stringify({ faults: [], ...inFull[source](value, validator) }),
        );
        if (Object(json) === json) expect(json).not.toBe(value);
      }),
      { seed: 21, numRuns: 4000 },
    );
    expect(taken).toBeGreaterThan(1000);
  },
);

test("a result that holds itself is left to the full reading, which marks the place", async () => {
  const closed = (properties) => ({ type: "object", properties, additionalProperties: false });
  const validator = await Validator.for(closed({ parent: closed({}) }));
  const value = {};
  value.parent = value;
  expect(plainReader(validator, "tool")(value, [])).toBeUndefined();
});
