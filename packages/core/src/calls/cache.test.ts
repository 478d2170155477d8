import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import Keyv from "keyv";
import {
  agent,
  cache,
  conversation,
  defineTool,
  ModelError,
  mock,
  pipe,
  plan,
  resolve,
  retry,
  run,
  step,
  tool,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { api, gate, obedient, spyTool } from "../../test/scripted-api.ts";

const counting = (_: unknown, index: number) => `Answer ${index}`;
const setUp = async (script: Parameters<typeof api>[0] = counting) => ({
  model: (await api(script)).model,
  store: new Keyv(),
});
const go = cache(step("Go."));

test("C1: whatever shapes the answer makes a miss", async () => {
  const options = await setUp();
  const { tool } = spyTool("look");
  const { model } = options;
  const variants = [
    ...[
      {},
      { system: "Be brief." },
      { context: 1 },
      { tools: [tool] },
      {
        tools: [spyTool("look", { input: { type: "object", properties: { id: { type: "string" } } } }).tool],
      },
      { model: { id: "other", generate: model.generate.bind(model) } },
    ].map((variant) => cache(step("Go.", variant))),
    cache(step("Go."), { scope: "tenant" }),
  ];
  for (const [index, call] of [...variants.entries(), ...variants.entries()]) {
    expect(await resolve(call, options)).toBe(`Answer ${index}`);
  }
});

test("C1: context keys in another order hit, with or without retry", async () => {
  const options = await setUp();
  await resolve(cache(step("Go.", { context: { a: 1, b: 2 } })), options);
  expect(await resolve(cache(retry(step("Go.", { context: { b: 2, a: 1 } }))), options)).toBe("Answer 0");
});

test("C2: only the value that passed is stored, and a hit is checked again", async () => {
  const options = await setUp();
  const not = (bad: string) => cache(step("Go.", { ensure: [[(text) => text !== bad, "Not that."]] }));
  await resolve(not("Answer 0"), options);
  expect(await resolve(go, options)).toBe("Answer 1");
  expect(await resolve(not("Answer 1"), options)).toBe("Answer 2");
});

test("C3: a new process reads a Date, a Map and a bigint as they were", async () => {
  const folder = mkdtempSync(join(tmpdir(), "proviso-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { url } = await api(({ tools }) => {
    const input = { at: "2020-01-02T00:00:00.000Z", stock: { a: 1 }, big: "9007199254740993" };
    return tools?.length
      ? { content: [{ type: "tool_use", name: "final_answer", input }] }
      : JSON.stringify(input);
  });
  const script = fileURLToPath(new URL("fixtures/cached-run.ts", import.meta.url));
  const start = () =>
    promisify(execFile)(process.execPath, ["--import", "tsx", script, url, join(folder, "db")]);
  const value = "{ at: 2020-01-02T00:00:00.000Z, stock: Map(1) { 'a' => 1 }, big: 9007199254740993n }";
  expect((await start()).stdout).toBe(`1 ${value}\n`);
  expect((await start()).stdout).toBe(`0 ${value}\n`);
});

test("equal steps in flight share one request", async () => {
  const options = await setUp();
  expect(await Promise.all([resolve(go, options), resolve(go, options)])).toEqual(["Answer 0", "Answer 0"]);
});

test("a step that ran a write is neither shared nor stored", async () => {
  const pay = spyTool("pay", { effect: "write" });
  const options = await setUp(({ messages }) => (messages.length === 1 ? pay.reply : "Paid."));
  const start = () => resolve(cache(step("Pay.", { tools: [pay.tool] })), options);
  await Promise.all([start(), start()]);
  await start();
  expect(pay.body).toHaveBeenCalledTimes(3);
});

test("a later attempt does not read what the failed one stored", async () => {
  const job = pipe(step("Go."), (text) => (text === "Answer 0" ? Promise.reject(new Error("Bad.")) : text));
  expect(await resolve(cache(retry(job, { backoff: 0 })), await setUp())).toBe("Answer 1");
});

const refusingFirst = (text) => (text === "Answer 0" ? Promise.reject(new Error("Bad.")) : text);

test.each([
  ["the pipe", () => cache(pipe(step("Go."), refusingFirst))],
  ["the step", () => pipe(go, refusingFirst)],
  ["the step, with a key", () => pipe(cache(step("Go."), { key: "k" }), refusingFirst)],
  ["another cache", () => pipe(cache(go, { key: "k" }), refusingFirst)],
  ["the step, inside another retry", () => pipe(retry(go), refusingFirst)],
])("a retry replaces a hit that its code throws at, with the cache around %s", async (_where, make) => {
  const options = await setUp();
  expect(await resolve(retry(make(), { backoff: 0 }), options)).toBe("Answer 1");
  expect(await resolve(make(), options)).toBe("Answer 1");
});

test("with two attempts, the next run replaces it", async () => {
  const options = await setUp();
  const job = retry(pipe(go, refusingFirst), { attempts: 2, backoff: 0 });
  expect([(await run(job, options)).stopReason, await resolve(job, options)]).toEqual(["error", "Answer 1"]);
});

test("a cache inside a retry spares a new answer one failure of the code, and any number of a model's", async () => {
  const options = await setUp();
  const flaky = vi.fn((text) => text).mockRejectedValueOnce(new Error("Down."));
  expect(await resolve(retry(pipe(go, flaky), { backoff: 0 }), options)).toBe("Answer 0");
  const model = scriptedModel([new ModelError("Down."), new ModelError("Down."), "Up."]);
  const job = pipe(go, async (text) => (await step("Next.", { model })) && text);
  expect(await resolve(retry(job, { backoff: 0, on: ["model_error"] }), options)).toBe("Answer 0");
});

test("a key keeps the whole result, but never a mocked one", async () => {
  const options = await setUp();
  const keyed = (work: () => unknown) => resolve(cache(work, { key: "k" }), options);
  await keyed(() => mock(step("Go."), "Mocked."));
  await keyed(() => new Map([[1n, new Date(0)]]));
  expect(await keyed(() => "Fresh.")).toEqual(new Map([[1n, new Date(0)]]));
});

test("C4: a store that fails is a miss and one warning", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const fail = () => Promise.reject(new Error("Disk full."));
  const options = { ...(await setUp()), store: { get: fail, set: fail } };
  expect([await resolve(go, options), await resolve(go, options)]).toEqual(["Answer 0", "Answer 1"]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("Disk full."), "ProvisoWarning"]]);
});

test.each([{ ttl: -1 }, { ttl: "soon" }, { key: "" }, { store: {} }, { tll: 1 }])("%j throws", (options) => {
  expect(() => cache(step("Go."), options as never)).toThrow(Object.keys(options)[0]);
});

test("aborting a step does not fail an equal one that waits for it", async () => {
  const stop = new AbortController();
  let follower: Promise<string> | undefined;
  const options = await setUp(async (_, index) => {
    if (index > 0) return "Mine.";
    follower = resolve(go, options);
    await new Promise(setImmediate);
    return new Promise(() => stop.abort());
  });
  await expect(resolve(go, { ...options, signal: stop.signal })).rejects.toThrow("aborted");
  expect(await follower).toBe("Mine.");
});

test("a step that ran no write is stored, though one before it did", async () => {
  const pay = spyTool("pay", { effect: "write" });
  const options = await setUp([pay.reply, "Paid.", "Thanks.", pay.reply, "Paid."]);
  const job = cache(retry(pipe(step("Pay.", { tools: [pay.tool] }), step("Write."))));
  expect([await resolve(job, options), await resolve(job, options)]).toEqual(["Thanks.", "Thanks."]);
  expect(pay.body).toHaveBeenCalledTimes(2);
});

test("a key does not keep a result that rests on an earlier attempt's write", async () => {
  const pay = spyTool("pay", { effect: "write" });
  const options = await setUp(({ messages }) => (messages.length === 1 ? pay.reply : "Paid."));
  const check = vi.fn((text: string) => text).mockRejectedValueOnce(new Error("Down."));
  const job = retry(cache(pipe(step("Pay.", { tools: [pay.tool] }), check), { key: "k" }), { backoff: 0 });
  await resolve(job, options);
  await resolve(job, options);
  expect(pay.body).toHaveBeenCalledTimes(2);
});

test.each([
  ["around", (inner, scope) => cache(cache(inner), { key: "report", scope })],
  ["inside", (inner, scope) => cache(cache(inner, { key: "report", scope }))],
])("a scope keeps tenants apart when its cache has a key, %s another", async (_where, wrap) => {
  const store = new Keyv();
  const balance = (tenant) =>
    resolve(
      wrap(step("Balance?", { tools: [spyTool("look", { effect: "read" }, () => tenant).tool] }), tenant),
      { model: obedient(), store },
    );
  expect([await balance("a"), await balance("b")]).toEqual(["a", "b"]);
});

test("a scope that a key could not see into is refused", () => {
  class Tenant {
    #id = 1;
    id = () => this.#id;
  }
  expect(() => cache(step("Go."), { scope: [Object.create(Tenant.prototype)] })).toThrow(
    "scope must be plain data",
  );
  expect(() => cache(step("Go."), { scope: { id: 1n, at: new Date(), tags: new Set(["a"]) } })).not.toThrow();
});

test("two caches with one key, one inside the other, are an error", async () => {
  const job = cache(
    pipe(
      cache(() => 1, { key: "k" }),
      String,
    ),
    { key: "k", store: new Keyv() },
  );
  expect((await run(job)).error.message).toContain("the same key as a cache around it");
});

test("a write that a precondition blocked is not cached away", async () => {
  let isFunded = false;
  const pay = defineTool({
    name: "pay",
    effect: "write",
    require: [[() => isFunded, "No funds."]],
    run: () => "Paid.",
  });
  const job = cache(step("Pay.", { tools: [pay] }), { store: new Keyv() });
  await resolve(job, { model: obedient() });
  isFunded = true;
  expect(await resolve(job, { model: obedient() })).toBe("Paid.");
});

test("a sub-agent's mocked tool stays out of the cache", async () => {
  const sub = spyTool("sub", { effect: "read" }, () =>
    step("Price.", { tools: [spyTool("price", { effect: "read" }).tool] }),
  );
  const job = cache(step("Go.", { tools: [sub.tool] }), { store: new Keyv() });
  expect(await resolve(() => job, { model: obedient(), toolMocks: { price: "Fake." } })).toBe("Fake.");
  expect(await resolve(() => job, { model: obedient() })).toBe("ok");
});

test("a plan with no input for a key function says that it does not know", async () => {
  expect((await plan(cache(String, { key: ({ id }) => id, store: new Keyv() }))).root.cache).toBe("unknown");
});

test("an equal step does not wait for one that waits for approval", async () => {
  const job = cache(step("Go.", { tools: [spyTool("refund", { effect: "write", approval: true }).tool] }));
  const options = { model: obedient(), store: new Keyv() };
  const [asked, decided] = [gate(), gate<boolean>()];
  const first = run(job, {
    ...options,
    approve() {
      asked.open();
      return decided.opened;
    },
  });
  await asked.opened;
  expect(await resolve(job, { ...options, approve: () => true })).toBe("ok");
  decided.open(false);
  expect((await first).value).toContain("was not approved");
});

class Desk {
  readonly look = spyTool("look", { effect: "read" }).tool;

  @tool({ effect: "read" })
  @agent
  async consult(): Promise<string> {
    return step("Look.", { label: "inner", tools: [this.look] });
  }
}

test.each([{ mocks: { inner: "Mocked." } }, { toolMocks: { look: "Mocked." } }])(
  "an entry does not hide %j inside a sub-agent",
  async (mocks) => {
    const job = cache(step("Go.", { tools: [new Desk()] }));
    const options = { model: obedient(), store: new Keyv() };
    expect(await resolve(job, options)).toBe("ok");
    expect(await resolve(job, { ...options, ...mocks })).toBe("Mocked.");
    expect(await resolve(job, options)).toBe("ok");
  },
);

test("a key does not make trusted what came from a conversation's untrusted history", async () => {
  const page = spyTool("page", { effect: "read", untrusted: true });
  const pay = spyTool("pay", { effect: "write" });
  const options = { model: obedient(), store: new Keyv(), policy: { afterUntrusted: "refuse" } };
  const reading = conversation({ tools: [page.tool] });
  await resolve(reading.send("Read it."), options);
  const { history } = reading;
  const job = () =>
    pipe(
      cache(conversation({ history }).send("Sum it up."), { key: "k" }),
      step("Act.", { tools: [pay.tool] }),
    );
  await resolve(job(), options);
  await resolve(job(), options);
  expect(pay.body).not.toHaveBeenCalled();
});

test("what is made from an earlier stage's mock is not kept under a key", async () => {
  const shout = cache((text) => text.toUpperCase(), { key: "k", store: new Keyv() });
  expect(await resolve(pipe(mock(step("Greet."), "fake"), shout))).toBe("FAKE");
  expect(await resolve(pipe(step("Greet."), shout), { model: scriptedModel(["real"]) })).toBe("REAL");
});
