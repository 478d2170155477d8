import Keyv from "keyv";
import { cache, defineTool, plan, require, resolve, run, step, task, tool, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { describe, expect, test } from "vitest";
import { z } from "zod";

interface User {
  id: string;
}

class Context {
  readonly #tenant: string;
  constructor(tenant: string) {
    this.#tenant = tenant;
  }
  tenant() {
    return this.#tenant;
  }
}

class Orders {
  received: unknown[] = [];

  @tool({ effect: "read", bound: ["ctx"] })
  find(ctx: Context, id: string): string {
    this.received.push(ctx);
    return `${id} of ${ctx.tenant()}`;
  }

  @tool({ effect: "read" })
  list(user: User, limit: number): number {
    this.received.push(user);
    return limit;
  }
}

const keysOf = (tools) => tools.specs().map(({ inputSchema }) => Object.keys(inputSchema.properties));
const finding = () =>
  scriptedModel(({ messages }) => {
    const result = messages.at(-1).content.find(({ type }) => type === "tool_result");
    return result ? result.text : { toolCalls: [{ name: "find", arguments: { id: "A-1" } }] };
  });
const warningsIn = ({ trace }) =>
  trace.events.filter(({ type }) => type === "warning").map(({ message }) => message);

test("the method gets the very object, though it has no JSON form or more than its type says", async () => {
  const [orders, ctx, user] = [new Orders(), new Context("acme"), { id: "u-1", extra: new Map() }];
  const tools = toolset(orders, { bind: { ctx, user } });
  expect(keysOf(tools)).toEqual([["id"], ["limit"]]);
  expect((await tools.call("find", { id: "A-1" })).text).toBe("A-1 of acme");
  await tools.call("list", { limit: 1 });
  expect(orders.received[0]).toBe(ctx);
  expect(orders.received[1]).toBe(user);
  expect((await tools.call("list", { limit: 1, user: { id: "u-2" } })).text).toContain(
    "user: unknown property",
  );
});

test("a bound parameter with no value is hidden, and nothing runs", async () => {
  const tools = toolset(new Orders());
  expect(keysOf(tools)[0]).toEqual(["id"]);
  await expect(tools.call("find", { id: "A-1" })).rejects.toThrow(
    /Orders.find has no value .*bind: \{ ctx \}/,
  );
  const model = finding();
  const call = step("Find it.", { tools: [tools], model });
  expect((await plan(call)).problems).toEqual([expect.stringContaining('bound parameter "ctx"')]);
  expect((await run(call)).stopReason).toBe("configuration");
  expect(model.requests).toEqual([]);
});

test("a run's values reach its own tools, with other runs under way", async () => {
  const call = step("Find it.", { tools: [new Orders()], model: finding() });
  const answers = await Promise.all([
    resolve(call, { bind: { ctx: new Context("acme"), unused: 1 } }),
    resolve(call, { caller: { id: "rival" }, bind: async ({ id }) => ({ ctx: new Context(id) }) }),
  ]);
  expect(answers).toEqual(["A-1 of acme", "A-1 of rival"]);
  expect((await run(call, { bind: { ctx: undefined } })).error.message).toContain("bind.ctx is undefined");
});

test("a call binds what its toolset does not, and takes what the run around it binds", async () => {
  const bind = { ctx: new Context("call") };
  const find = (tools, options?) => tools.call("find", { id: "A-1" }, options).then(({ text }) => text);
  expect(await find(toolset(new Orders()), { bind })).toBe("A-1 of call");
  expect(await find(toolset(new Orders(), { bind: { ctx: new Context("own") } }), { bind })).toBe(
    "A-1 of own",
  );
  expect(
    await resolve(
      task("find", () => find(toolset(new Orders()))),
      { bind },
    ),
  ).toBe("A-1 of call");
});

test("a defined tool's property can be declared bound", async () => {
  const input = z.object({ tenant: z.string(), id: z.string() });
  const tools = toolset(defineTool({ name: "find", bound: ["tenant"], input, run: ({ tenant }) => tenant }));
  expect(keysOf(tools)).toEqual([["id"]]);
  expect((await tools.call("find", { id: "1" }, { bind: { tenant: "acme" } })).text).toBe("acme");
  expect(() => toolset(defineTool({ name: "find", bound: ["tennant"], input, run() {} }))).toThrow(
    '"tennant"',
  );
});

describe("an explicit input", () => {
  class Notes {
    @tool({ input: z.object({ text: z.string() }) })
    add(ctx: Context, note: { text: string }) {
      return `${ctx.tenant()}: ${note.text}`;
    }

    @tool({ input: z.object({ text: z.string() }) })
    say(ctx: Context, text: string) {
      return `${ctx.tenant()}: ${text}`;
    }
  }

  test.each(["add", "say"])("of %s arrives after the context", async (name) => {
    const tools = toolset(new Notes(), { bind: { ctx: new Context("acme") } });
    expect((await tools.call(name, { text: "hi" })).text).toBe("acme: hi");
  });

  test("is refused where it would arrive as the context", () => {
    expect(() => toolset(new Notes())).toThrow(/Notes.add: .* arrive as "ctx".*\n.*Notes.say/);
  });
});

test("every method and parameter that has no JSON form is named at once, and an optional one is left out", async () => {
  class Files {
    @tool one(_a: RegExp, _b: () => void) {}
    @tool two(_c: Context) {}
    @tool three(name: string, trx?: Context) {
      return [name, trx === undefined];
    }
  }
  expect(() => toolset(new Files())).toThrow(
    /Files.one .*"_a".*\nFiles.one .*"_b".*\nFiles.two .*bound: \["_c"\]/,
  );
  const tools = toolset(new Files(), { only: ["three"] });
  expect(keysOf(tools)).toEqual([["name"]]);
  expect((await tools.call("three", { name: "a" })).value).toEqual(["a", true]);
  expect((await tools.call("three", { name: "a" }, { bind: { trx: new Context("") } })).value).toEqual([
    "a",
    false,
  ]);
});

test("an open parameter that looks like a bound one is a warning in the trace", async () => {
  class Admin {
    @tool own(user: User, userId: string) {
      return [user, userId];
    }
    @tool other(actor: User, user_id: string, id: string) {
      return [actor, user_id, id];
    }
  }
  const call = step("Hi.", { tools: [new Admin()], model: scriptedModel(() => "Hi.") });
  expect(warningsIn(await run(call, { bind: { user: { id: "u-1" }, userId: "u-1" } }))).toEqual([
    expect.stringMatching(/Admin.other leaves "actor" .* a User like the bound "user"/),
    expect.stringMatching(/Admin.other leaves "user_id" .* the bound "userId"/),
  ]);
});

describe.each([{}, { key: "found" }])("under cache with %j, a value that is not plain data", (options) => {
  const cached = (more = {}) => {
    const model = finding();
    return {
      model,
      call: cache(step("Find it.", { tools: [new Orders()], model }), {
        store: new Keyv(),
        ...options,
        ...more,
      }),
    };
  };

  test("keeps the step out of it, and says why", async () => {
    const { call } = cached();
    await run(call, { bind: { ctx: new Context("acme") } });
    const second = await run(call, { bind: { ctx: new Context("rival") } });
    expect(second.value).toBe("A-1 of rival");
    expect(warningsIn(second)).toEqual([expect.stringMatching(/not cached.*bind.ctx.*caller.*scope/)]);
  });

  test("is stood for by the caller", async () => {
    const { call, model } = cached();
    const as = (id) => resolve(call, { caller: { id }, bind: { ctx: new Context(id) } });
    expect([await as("a"), await as("b"), await as("a")]).toEqual(["A-1 of a", "A-1 of b", "A-1 of a"]);
    expect(model.requests).toHaveLength(4);
  });
});

test("a cached step is not shared between users whose values only a step inside its tool takes", async () => {
  const inner = () => step("Find it.", { tools: [new Orders()], model: finding() });
  const find = defineTool({
    name: "find",
    effect: "read",
    input: z.object({ id: z.string() }),
    run: async () => await inner(),
  });
  const call = cache(step("Ask.", { tools: [find], model: finding() }), { store: new Keyv() });
  const as = (id) => resolve(call, { bind: { ctx: new Context(id) } });
  expect([await as("a"), await as("b")]).toEqual(["A-1 of a", "A-1 of b"]);
});

test("dedupe tells bound instances apart, unless a caller stands for them", async () => {
  const paid = [];
  class Payments {
    @tool({ effect: "write", dedupe: true, bound: ["ctx"] }) pay(ctx: Context): void {
      paid.push(ctx.tenant());
    }
  }
  const [tools, acme] = [toolset(new Payments()), new Context("acme")];
  for (const ctx of [acme, new Context("rival"), acme]) await tools.call("pay", {}, { bind: { ctx } });
  for (const request of [1, 2]) {
    const ctx = Object.assign(new Context("own"), { request });
    await tools.call("pay", {}, { caller: { id: "own" }, bind: { ctx } });
  }
  expect(paid).toEqual(["acme", "rival", "own"]);
});

test("a service behind a proxy that binds its functions works, and is checked once", async () => {
  let checks = 0;
  class Scoped {
    readonly #name = "scoped";
    @tool
    @require(() => ++checks > 0, "Always.")
    name(): string {
      return this.#name;
    }
  }
  const real = new Scoped();
  const get = (_target, key) => (typeof real[key] === "function" ? real[key].bind(real) : real[key]);
  for (const target of [real, {}])
    expect((await toolset(new Proxy(target, { get })).call("name")).text).toBe("scoped");
  expect(checks).toBe(2);
});
