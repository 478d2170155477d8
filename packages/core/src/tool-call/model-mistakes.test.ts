import { defineTool, require, run, step, tool, toolset } from "proviso";
import { expect, test, vi } from "vitest";
import { api, calling, spyTool, toolUse } from "../../test/scripted-api.ts";

interface Filter {
  limit?: number;
  owner: string | null;
}

class Desk {
  @tool
  @require((at) => at.getTime() > 0, "Give a time after 1970.")
  book(at: Date): number {
    return at.getTime();
  }

  @tool
  tag(ids: number[], note: string): unknown {
    return { ids, note };
  }

  @tool
  search(query: Filter & { nested: Filter[] }): unknown {
    return query;
  }

  @tool
  save(data: Record<string, unknown>, año = 0): unknown {
    return { ...data, año };
  }

  hidden() {}
}

const desk = () => toolset(new Desk());

test("A1: a Date is a real Date, in contracts too", async () => {
  expect(await desk().call("book", { at: "1970-01-01T00:00:01Z" })).toMatchObject({ ok: true, value: 1000 });
  expect((await desk().call("book", { at: "1969-01-01T00:00:00Z" })).text).toContain(
    "Give a time after 1970.",
  );
});

test("A2: JSON text is parsed for a list, and left alone for text", async () => {
  expect((await desk().call("tag", { ids: "[1,2]", note: "[1,2]" })).value).toEqual({
    ids: [1, 2],
    note: "[1,2]",
  });
});

test("A3: null drops an optional and keeps a nullable, at any depth", async () => {
  const nulls = { limit: null, owner: null };
  const { value } = await desk().call("search", { ...nulls, nested: [nulls] });
  expect(value).toStrictEqual({ owner: null, nested: [{ owner: null }] });
});

test.each(["serach", "toString", "hidden"])("A4: calling %s lists the real tools", async (name) => {
  const { ok, text } = await desk().call(name, {});
  expect(ok).toBe(false);
  expect(text).toMatch(name === "serach" ? /nearest are: search/ : /nearest are: .*search/);
});

test("A5: a __proto__ key changes no prototype", async () => {
  const { value } = await desk().call("save", JSON.parse('{"data":{"__proto__":{"admin":true}}}'));
  expect([value.admin, {}.admin, Object.getPrototypeOf(value)]).toEqual([
    undefined,
    undefined,
    Object.prototype,
  ]);
  expect((await desk().call("tag", JSON.parse('{"ids":[],"note":"","__proto__":{}}'))).ok).toBe(false);
});

test.each([
  [undefined, "(no result)"],
  ["", '""'],
  [0, "0"],
  [false, "false"],
])("A6: a result of %j is one that the provider accepts", async (result, text) => {
  const { tool } = spyTool("look", {}, () => result);
  const server = await api([calling(toolUse("look", {})), "Done."]);
  expect((await run(step("Look.", { tools: [tool] }), { model: server.model })).ok).toBe(true);
  expect(server.requests[1].messages.at(-1).content[0].content).toBe(text);
});

const cycle = { name: "loop" };
Object.assign(cycle, { self: cycle });

test.each([
  ["a bigint", 10n ** 20n, /^"100000000000000000000"$/],
  ["a Map", new Map([["a", 1]]), /^{"a":1}$/],
  ["a cycle", cycle, /^{"name":"loop","self":"\[circular]"}$/],
  ["5 MB of text", "x".repeat(5_000_000), /x\n\[cut: the whole result has 5000000 characters]$/],
])("A7: %s is readable text within the cap", async (_name, result, pattern) => {
  const body = vi.fn(() => result);
  const { ok, text } = await toolset(defineTool({ name: "look", run: body })).call("look");
  expect([ok, text.length <= 50_000, body.mock.calls.length]).toEqual([true, true, 1]);
  expect(text).toMatch(pattern);
});

test("A8: a duplicate name is an error that names both and suggests prefix", () => {
  const web = defineTool({ name: "search", run: () => "" });
  expect(() => toolset([desk(), web])).toThrow(/Desk\.search and defineTool\("search"\).*prefix/);
  expect(
    toolset([desk(), toolset(web, { prefix: "web_" })])
      .specs()
      .at(-1).name,
  ).toBe("web_search");
});

test("S5: a key that providers refuse is renamed, and mapped back", async () => {
  expect(Object.keys(desk().specs()[3].inputSchema.properties)).toEqual(["data", "ano"]);
  expect((await desk().call("save", { data: {}, ano: 2030 })).value).toEqual({ año: 2030 });
});

test("a bound argument is hidden, and the model cannot set it", async () => {
  const bound = toolset(new Desk(), { only: ["tag"], bind: { note: "ours" } });
  expect(Object.keys(bound.specs()[0].inputSchema.properties)).toEqual(["ids"]);
  expect((await bound.call("tag", { ids: [1] })).value).toEqual({ ids: [1], note: "ours" });
  expect((await bound.call("tag", { ids: [1], note: "theirs" })).text).toContain("note: unknown property");
});

test.each([
  ["an object", { type: "object", properties: { filter: { properties: { note: {} } } } }],
  [
    "a list",
    {
      type: "object",
      properties: { rows: { items: { $ref: "#/$defs/Row" } } },
      $defs: { Row: { properties: { note: {} } } },
    },
  ],
  ["a union", { anyOf: [{ type: "object", properties: { note: {} } }, { type: "string" }] }],
])("a bound name that another tool has inside %s is an error, and not left to the model", (_kind, input) => {
  const sources = [
    toolset(new Desk(), { only: ["tag"] }),
    defineTool({ name: "bulk", input, run: () => "" }),
  ];
  expect(() => toolset(sources, { bind: { note: "ours" } })).toThrow(
    /bind\.note cannot reach .*"bulk".*except/,
  );
  expect(toolset(sources, { except: ["bulk"], bind: { note: "ours" } }).specs()).toHaveLength(1);
});

test("faults are reported together, each with its path", async () => {
  expect(
    (await desk().call("tag", { ids: [1, "x"], extra: 1 })).text.split("\n").slice(1, -1).sort(),
  ).toEqual([
    "- extra: unknown property (known: ids, note)",
    '- ids[1]: expected number, got "x"',
    "- note: missing; expected string",
  ]);
});
