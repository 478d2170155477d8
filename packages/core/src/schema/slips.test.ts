import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import { defineTool, toolset } from "proviso";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { VALIDATION } from "./extraction.ts";
import { shapeOf } from "./schema.ts";
import { ValidatedClasses } from "./validated-classes.ts";

/** What the body got, or what the model was told instead. */
async function sent(input, args) {
  let given: unknown;
  const tool = defineTool({
    name: "act",
    input,
    run: (value) => {
      given = value;
    },
  });
  const { ok, text } = await toolset(tool).call("act", args);
  expect(given === undefined).toBe(!ok);
  return ok ? given : text;
}

const object = (properties, required = []) => ({ type: "object", properties, required });
const text = { type: "string" };

describe("a misnamed property", () => {
  test.each([
    ["zod", z.object({ id: z.string(), dryRun: z.boolean().optional() })],
    ["zod, with a default", z.object({ id: z.string(), dryRun: z.boolean().default(false) })],
    ["zod, loose", z.looseObject({ id: z.string(), dryRun: z.boolean().optional() })],
    ["valibot", toStandardJsonSchema(v.object({ id: v.string(), dryRun: v.optional(v.boolean()) }))],
    ["arktype", type({ id: "string", "dryRun?": "boolean" })],
    ["JSON Schema", object({ id: text, dryRun: { type: "boolean" } })],
  ])("is corrected under %s", async (_name, input) => {
    expect(await sent(input, { id: "a", dry_run: true })).toMatch(
      /- dry_run: unknown property \(known: .*dryRun/,
    );
    expect(await sent(input, { id: "a", dryRun: true })).toEqual({ id: "a", dryRun: true });
  });

  test("is corrected at any depth where the library would drop it", async () => {
    const job = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("wipe"), dryRun: z.boolean().optional() }),
      z.object({ kind: z.literal("list"), preview: z.boolean() }),
    ]);
    expect(
      await sent(z.object({ jobs: z.array(job) }), { jobs: [{ kind: "wipe", preview: true }] }),
    ).toContain("- jobs[0].preview: unknown property (known: kind, dryRun)");
  });

  test.each([
    ["a loose object", z.looseObject({ a: z.number() })],
    ["a catch-all", z.object({ a: z.number() }).catchall(z.number())],
    ["an intersection", z.object({ a: z.number() }).and(z.object({ b: z.number() }))],
    ["valibot's loose object", toStandardJsonSchema(v.looseObject({ a: v.number() }))],
    ["open JSON Schema", object({ a: { type: "number" } })],
  ])("is not a further property of %s", async (_name, schema) => {
    expect(await shapeOf(schema).parse({ a: 1, b: 2 })).toEqual({ value: { a: 1, b: 2 } });
  });
});

describe("text that has swallowed an absent sibling", () => {
  const input = object({ title: text, body: text, dryRun: { type: "boolean" } }, ["title"]);

  test.each([
    'Hi</parameter>\n<parameter name="dryRun">true',
    'Hi</title>\n<parameter name="dryRun">true</parameter>',
    '<p>Hi</p></parameter><parameter name="dryRun">true',
    'Hi\n<x:parameter name="dryRun">true',
    'Hi<｜DSML｜parameter name="dryRun" string="false">true',
    "Hi\n<parameter=dryRun>\ntrue",
    "Hi</arg_value><arg_key>dryRun</arg_key><arg_value>true",
    "Hi</title>\n<dryRun>true</dryRun>",
    'Hi", "dryRun": true',
  ])("is corrected: %j", async (title) => {
    expect(await sent(input, { title })).toContain(
      "- title: holds the markup of dryRun, which did not arrive",
    );
    expect(await sent(input, { title, dryRun: false })).toEqual({ title, dryRun: false });
  });

  test.each([
    "<html><title>Hi</title><body>Text</body></html>",
    '<suite><parameter name="dryRun">true</parameter></suite>',
    'Send {"a": "b", "dryRun": true} to it.',
    'Hi</parameter><parameter name="other">1',
    "Use the <body> element.",
  ])("is not %j", async (title) => {
    expect(await sent(input, { title })).toEqual({ title });
  });
});

describe("a correction invites no made-up value", () => {
  test.each([
    object({ limit: { type: "number" } }),
    object({ limit: { anyOf: [{ type: "number" }, { type: "null" }] } }),
    z.object({ limit: z.number().optional() }),
    z.object({ limit: z.coerce.number().optional() }),
    z.object({ limit: z.enum(["low", "high"]).optional() }),
    z.object({ limit: z.coerce.date().optional() }),
  ])("for an empty optional (%#)", async (input) => {
    expect(await sent(input, { limit: "" })).toMatch(
      /- limit: .*got ""; if you have no value for it, leave it out/,
    );
  });

  test("a required one may not be left out, and a schema may take an empty text for none", async () => {
    expect(await sent(object({ n: { type: "number" } }, ["n"]), { n: "" })).toContain(
      '- n: expected number, got ""\n',
    );
    const n = z.preprocess((given) => (given === "" ? undefined : given), z.number().optional());
    expect(await sent(z.object({ n }), { n: "" })).toEqual({});
  });

  test.each([
    [object({ at: { type: "string", format: "date-time" } }), "add the UTC offset"],
    [z.object({ at: z.iso.datetime({ offset: true }) }), "add the UTC offset"],
    [z.object({ at: z.coerce.date() }), "add the UTC offset"],
    [z.object({ at: z.iso.datetime() }), "convert it to UTC"],
  ])("for a time with no zone (%#)", async (input, advice) => {
    for (const at of ["2030-01-31T09:00:00", "2030-01-31 09:00"]) {
      const told = await sent(input, { at });
      expect(told).toContain(advice);
      expect(told).not.toMatch(/\dZ/);
    }
  });

  test("a schema may take a local time", async () => {
    const at = "2030-01-31T09:00:00";
    expect(await sent(z.object({ at: z.iso.datetime({ local: true }) }), { at })).toEqual({ at });
  });
});

describe("a date in a Standard Schema", () => {
  test.each([
    ["z.coerce.date()", z.object({ at: z.coerce.date() })],
    ["z.date()", z.object({ at: z.date().min(new Date(0)) })],
    ["valibot", toStandardJsonSchema(v.object({ at: v.date() }))],
    ["arktype", type({ at: "Date" })],
  ])("travels as a date-time under %s", async (_name, input) => {
    expect(shapeOf(input).json.properties.at).toEqual({ type: "string", format: "date-time" });
    expect(await sent(input, { at: "2030-01-31T09:00:00+01:00" })).toEqual({
      at: new Date("2030-01-31T08:00Z"),
    });
    expect(await sent(input, { at: "May 5" })).toContain("- at: expected a valid date-time");
  });

  test("a bigint travels as digits, and what cannot travel is named", async () => {
    expect(await sent(z.object({ n: z.array(z.bigint()) }), { n: ["12345678901234567891", 2] })).toEqual({
      n: [12345678901234567891n, 2n],
    });
    const input = z.object({ user: z.object({ tag: z.symbol() }) });
    await expect(sent(input, {})).rejects.toThrow(/defineTool\("act"\).*user\.tag is a z\.symbol\(\)/);
  });
});

describe("a recursive union", () => {
  const ref = { $ref: "#/$defs/Filter" };
  const closed = (properties) => ({
    ...object(properties, Object.keys(properties)),
    additionalProperties: false,
  });
  const Filter = {
    anyOf: [
      ...["and", "or", "not"].map((op) => closed({ op: { const: op }, of: { type: "array", items: ref } })),
      closed({ field: text, above: { type: "number" } }),
    ],
  };
  const input = { ...object({ filter: ref }), $defs: { Filter } };
  const nested = (leaf, depth = 45) => (depth === 0 ? leaf : { op: "not", of: [nested(leaf, depth - 1)] });

  test("is accepted, repaired and corrected at a depth that no search of every branch would reach", async () => {
    const filter = nested({ field: "age", above: 3 });
    expect(await sent(input, { filter })).toEqual({ filter });
    expect(await sent(input, { filter: nested({ field: "age", above: "3" }) })).toEqual({ filter });
    const lines = (await sent(input, { filter: nested({ field: "age", above: "old" }) })).split("\n");
    expect(lines.slice(1, -1)).toEqual([
      `- filter${".of[0]".repeat(45)}.above: expected number, got "old" (in { field, above })`,
    ]);
  });

  test("so is a recursive intersection", async () => {
    const part = object({ next: { $ref: "#/$defs/Both" }, n: { type: "number" } });
    const both = {
      ...object({ next: { $ref: "#/$defs/Both" } }),
      $defs: { Both: { allOf: [part, { ...part }] } },
    };
    const chain = (n, depth = 60) => (depth === 0 ? { n } : { next: chain(n, depth - 1) });
    expect(await sent(both, chain("1"))).toEqual(chain(1));
    expect((await sent(both, chain("x"))).match(/expected number/g)).toHaveLength(1);
  });

  test("under zod, its correction is of the branch that was meant, and its search is cut short", async () => {
    const filter = z.union([
      ...["and", "or", "not"].map((op) => z.object({ op: z.literal(op), of: z.array(z.lazy(() => filter)) })),
      z.object({ field: z.string(), above: z.number() }),
    ]);
    for (const depth of [1, 40]) {
      expect(
        await sent(z.object({ filter }), { filter: nested({ field: "age", above: "old" }, depth) }),
      ).toContain('.above: expected number, got "old" (in { field, above })');
    }
  });
});

test.each([
  ["JSON Schema", object({ name: { type: "string", pattern: "^(\\w+\\s?)+$" } })],
  ["zod", z.object({ name: z.string().regex(/^(\w+\s?)+$/) })],
  ["a key", { type: "object", properties: { name: text }, patternProperties: { "^(\\w+\\s?)+$": false } }],
])("a pattern that backtracks does not hold the process: %s", async (kind, input) => {
  const name = `${"a".repeat(60)}!`;
  if (kind === "a key") return expect(await sent(input, { [name]: 1 })).toEqual({ [name]: 1 });
  expect(await sent(input, { name })).toContain("- name: must match pattern");
  expect(await sent(input, { name: "Ada King" })).toEqual({ name: "Ada King" });
});

describe("a number too long for JavaScript", () => {
  const digits = "1234567890123456789";
  const parse = (id, value = digits) => shapeOf(object({ id })).parse({ id: value }, { unquoted: [digits] });
  const bigint = { type: "string", "x-proviso": "bigint" };

  test("is exact for a string or a bigint", async () => {
    expect(await parse(text)).toEqual({ value: { id: digits } });
    expect(await parse({ type: ["number", "string"] })).toEqual({ value: { id: digits } });
    expect(await parse(bigint)).toEqual({ value: { id: BigInt(digits) } });
    expect(await parse(bigint, 1e21)).toEqual({ value: { id: 10n ** 21n } });
  });

  test.each([{ type: "number" }, { type: "integer" }, {}, true])("is refused for %j", async (schema) => {
    expect((await parse(schema)).faults).toMatchObject([{ expected: /too many digits/, got: `"${digits}"` }]);
  });

  test.each([{ type: "number" }, text, bigint, {}])(
    "is neither run nor quoted once it is rounded: %j",
    async (id) => {
      const told = await sent(object({ id }), { id: Number(digits) });
      expect(told).toContain("- id: has too many digits to arrive exactly");
      expect(told).not.toContain("1234");
    },
  );

  test("is not rounded inside quoted JSON, or by a schema that coerces", async () => {
    const ids = (items) => object({ ids: { type: "array", items } });
    expect(await sent(ids(text), { ids: `[${digits}]` })).toEqual({ ids: [digits] });
    expect(await sent(ids({}), { ids: `[${digits}]` })).toContain("too many digits");
    expect(await sent(z.object({ id: z.coerce.number() }), { id: digits })).toContain("too many digits");
  });

  test("is not a large measure", async () => {
    const sizes = [5.972e24, 1.7976931348623157e308, 1e18];
    expect(await sent(object({ sizes: { items: { type: "number" } } }), { sizes })).toEqual({ sizes });
  });
});

test("nor does a pattern of class-validator's", async () => {
  class Person {}
  const validate = async ({ name }) =>
    /^(\w+\s?)+$/.test(name) ? [] : [{ constraints: { matches: "Odd." } }];
  const validated = new ValidatedClasses({ Person, [VALIDATION.validate]: validate });
  const json = { name: `${"a".repeat(60)}!` };
  validated.make("Person", object({ name: { pattern: "." } }), { json, revived: json, path: [] });
  expect(await validated.check()).toEqual([{ path: [], expected: expect.stringContaining("took too long") }]);
});

test("JSON inside strings cannot nest without end", async () => {
  const input = object({ next: { $ref: "#" } });
  const quoted = (times: number) => {
    let json = "{}";
    for (let left = times; left > 0; left--) {
      const escaped = json.replace(/["\\]/g, (mark) => (mark === '"' ? "\\u0022" : "\\u005c"));
      json = `${'{"next":'.repeat(90)}"${escaped}"${"}".repeat(90)}`;
    }
    return JSON.parse(json);
  };
  expect(await sent(input, quoted(2))).toHaveProperty("next.next");
  expect(await sent(input, quoted(50))).toContain("Invalid arguments");
});
