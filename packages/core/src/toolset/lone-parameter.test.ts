import { tool, toolset } from "proviso";
import { expect, test } from "vitest";

interface User {
  id: string;
  tenant: string;
}

class Orders {
  @tool({ effect: "read" })
  list(user: User): string {
    return `all of ${user.tenant}`;
  }

  @tool({ effect: "read" })
  get(user: User, id: string): string {
    return `${id} of ${user.tenant}`;
  }

  @tool({ effect: "read" })
  search(query: { query: string; limit: number }): string {
    return `${query.limit} of ${query.query}`;
  }
}

const user = { id: "u-1", tenant: "acme" };

test("a bound parameter is hidden though it is the method's only one", async () => {
  const tools = toolset(new Orders(), { bind: { user }, except: ["search"] });
  expect(tools.specs().map(({ inputSchema }) => Object.keys(inputSchema.properties))).toEqual([[], ["id"]]);
  expect(await tools.call("list", {})).toMatchObject({ ok: true, value: "all of acme" });
  expect(await tools.call("get", { id: "A-1" })).toMatchObject({ ok: true, value: "A-1 of acme" });
  for (const forged of [{ id: "u-2", tenant: "rival" }, { user: { id: "u-2", tenant: "rival" } }])
    expect(await tools.call("list", forged)).toMatchObject({
      ok: false,
      text: expect.stringContaining("unknown property"),
    });
});

test("it stays bound inside another toolset", async () => {
  const inner = toolset(new Orders(), { bind: { user }, only: ["list"] });
  const outer = toolset(inner, { prefix: "my_", bind: { user: { id: "u-2", tenant: "rival" } } });
  expect((await outer.call("my_list", {})).value).toBe("all of acme");
});

test("a property that has its parameter's name can still be bound", async () => {
  const search = (query, args) =>
    toolset(new Orders(), { bind: { query }, only: ["search"] }).call("search", args);
  expect((await search("tea", { limit: 2 })).value).toBe("2 of tea");
  expect((await search({ query: "tea", limit: 3 }, {})).value).toBe("3 of tea");
});
