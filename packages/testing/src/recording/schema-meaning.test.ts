import { defineTool, resolve, run, step } from "proviso";
import { recorded, scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { recordingFolder } from "../../test/recording-folder.ts";
import { meaningOf } from "./schema-meaning.ts";

const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const ref = (name, more = {}) => ({ $ref: `#/$defs/${name}`, ...more });
const TEXT = { type: "string" };
const PLACE = object({ city: TEXT, zip: TEXT }, { required: ["city", "zip"] });
const tree = (child) => object({ name: TEXT, children: { type: "array", items: child } });

test.each([
  [
    "a definition",
    object({ a: PLACE, b: PLACE }),
    object({ b: ref("P"), a: ref("P") }, { $defs: { P: PLACE } }),
  ],
  [
    "a described reference",
    object({ a: { ...PLACE, description: "From." } }),
    object({ a: ref("P", { description: "From." }) }, { $defs: { P: ref("Q"), Q: PLACE } }),
  ],
  ["where a cycle is cut", tree({ $ref: "#" }), { ...tree(tree(ref("T"))), $defs: { T: tree(ref("T")) } }],
  ["the order of required", PLACE, { ...PLACE, required: ["zip", "city"] }],
  ["the order of choices", { enum: ["a", 1] }, { enum: [1, "a"] }],
  ["a lone choice", { const: null }, { enum: [null] }],
  ["a list of types", { type: ["string", "null"] }, { anyOf: [{ type: "null" }, TEXT] }],
  ["what is implied", { type: "object" }, object({}, { required: [], additionalProperties: true })],
  ["anything", object({ a: true }), object({ a: {} })],
])("%s is only layout", (_name, a, b) => {
  expect(meaningOf(a)).toBe(meaningOf(b));
});

test.each([
  [
    "a definition's content",
    object({ a: ref("P") }, { $defs: { P: TEXT } }),
    object({ a: ref("P") }, { $defs: { P: PLACE } }),
  ],
  ["a description", TEXT, { ...TEXT, description: "A name." }],
  ["a property that is named like a keyword", object({ $defs: TEXT }), object({})],
  ["what is required", PLACE, { ...PLACE, required: ["city"] }],
  ["a tuple's order", { prefixItems: [TEXT, PLACE] }, { prefixItems: [PLACE, TEXT] }],
  ["a default's order", { default: [1, 2] }, { default: [2, 1] }],
  ["the end of a recursion", tree({ $ref: "#" }), tree(tree(TEXT))],
  ["anything and nothing", object({ a: true }), object({ a: false })],
])("%s is more than layout", (_name, a, b) => {
  expect(meaningOf(a)).not.toBe(meaningOf(b));
});

test("definitions that each name the next twice are not expanded", () => {
  const chain = (last) => {
    const links = Array.from({ length: 40 }, (_, at) => [at, object({ a: ref(at + 1), b: ref(at + 1) })]);
    return ref(0, { $defs: { ...Object.fromEntries(links), 40: last } });
  };
  expect(meaningOf(chain(TEXT))).not.toBe(meaningOf(chain(PLACE)));
});

test("a recording replays with its schemas laid out anew, each answer by the route that it took", async () => {
  const { file } = recordingFolder();
  const job = (lay) => async () => {
    const route = defineTool({ name: "route", effect: "read", input: lay("to"), run: () => "By rail." });
    return [
      await step("A.", { schema: lay("native"), tools: [route] }),
      await step("B.", { schema: lay("byTool") }),
    ];
  };
  const place = { city: "Bern", zip: "3000" };
  const inner = scriptedModel([
    { value: { native: place } },
    { toolCalls: [{ name: "final_answer", arguments: { byTool: place } }] },
  ]);
  const model = { ...inner, supportsOutput: (schema) => "native" in schema.properties };
  const inline = (key) => object({ [key]: PLACE });
  const named = (P) => (key) => object({ [key]: ref("P") }, { $defs: { P } });

  const live = await resolve(job(inline), { model: recorded(file, { model }) });
  expect(await resolve(job(named(PLACE)), { model: recorded(file) })).toEqual(live);
  const { error } = await run(job(named({ ...PLACE, required: ["city"] })), { model: recorded(file) });
  expect(error.message).toContain("has no such request");
});
