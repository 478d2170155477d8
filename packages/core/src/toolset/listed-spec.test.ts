import { defineTool, toolset } from "proviso";
import { expect, test } from "vitest";

test("specs carry each tool's effect and approval, and a provider's format does not", () => {
  const run = () => {};
  const tools = toolset([
    defineTool({ name: "plain", run, approval: false }),
    defineTool({ name: "look", run, effect: "read" }),
    defineTool({ name: "wipe", run, effect: "write", approval: true }),
    defineTool({ name: "pay", run, approval: () => true }),
  ]);
  expect(tools.specs().map(({ effect, approval }) => [effect, approval])).toEqual([
    [undefined, undefined],
    ["read", undefined],
    ["write", true],
    [undefined, "sometimes"],
  ]);
  expect(JSON.stringify([tools.specs("anthropic"), tools.specs("openai")])).not.toMatch(/effect|approval/);
});

test("a schema with nothing required has the list that its type promises, and the same JSON", () => {
  const [{ inputSchema }] = toolset(defineTool({ name: "any", input: { type: "object" }, run() {} })).specs();
  expect([inputSchema.required, inputSchema.properties]).toEqual([[], {}]);
  expect(JSON.stringify(inputSchema)).toBe('{"type":"object","properties":{}}');
});
