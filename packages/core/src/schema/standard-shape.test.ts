import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import { defineTool, toolset } from "proviso";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";

const doubler = (input) => toolset(defineTool({ name: "double", input, run: ({ count }) => count * 2 }));

test.each([
  ["zod", z.object({ count: z.number().min(1) })],
  ["valibot", toStandardJsonSchema(v.object({ count: v.pipe(v.number(), v.minValue(1)) }))],
  ["arktype", type({ count: "number >= 1" })],
])("a %s schema is shown, repaired and enforced", async (_library, input) => {
  const tools = doubler(input);
  expect(tools.specs()[0].inputSchema.properties.count).toEqual({ type: "number", minimum: 1 });
  expect((await tools.call("double", { count: "4" })).value).toBe(8);
  expect(await tools.call("double", { count: 0 })).toMatchObject({
    ok: false,
    text: expect.stringContaining("- count: "),
  });
});

test("a schema that cannot describe itself is an error that names the fix", () => {
  expect(() => doubler(v.object({ count: v.number() }))).toThrow("toStandardJsonSchema");
});
