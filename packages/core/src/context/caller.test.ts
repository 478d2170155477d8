import {
  cache,
  called,
  caller,
  currentCall,
  defineTool,
  each,
  pipe,
  resolve,
  retry,
  run,
  step,
  task,
  toolset,
  withCaller,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, obedient, spyTool } from "../../test/scripted-api.ts";

const [ann, bob] = [
  { id: "ann", role: "customer" },
  { id: "bob", role: "customer" },
];
const whoAmI = () => spyTool("who", { effect: "read" }, () => caller()?.id ?? "nobody");

function memoryStore() {
  const entries = new Map();
  return { get: async (key) => entries.get(key), set: async (key, value) => entries.set(key, value) };
}

test("each of many runs at once has its own caller, which no model sees", async () => {
  const sent = [];
  const seen = [];
  const { tool } = spyTool(
    "note",
    { input: { type: "object", properties: { at: { type: "number" } } } },
    async ({ at }) => void seen.push([`c${at}`, caller().id]),
  );
  await Promise.all(
    Array.from({ length: 20 }, (_, at) => {
      const model = scriptedModel((request) => {
        sent.push(JSON.stringify(request));
        return request.messages.length > 1 ? "Done." : { toolCalls: [{ name: "note", arguments: { at } }] };
      });
      return resolve(step("Go.", { tools: [tool] }), { model, caller: { id: `user-${at}` } });
    }),
  );
  expect(seen.sort()).toEqual(Array.from({ length: 20 }, (_, at) => [`c${at}`, `user-${at}`]).sort());
  expect(sent.join()).not.toContain("user-");
  expect(caller()).toBeUndefined();
});

test("withCaller holds for ordinary code and the runs inside, and a run's own caller wins", async () => {
  const who = step("Who?", { tools: [whoAmI().tool], model: obedient() });
  expect(withCaller(ann, caller)).toBe(ann);
  expect(await withCaller(ann, () => resolve(who))).toBe("ann");
  expect(await withCaller(ann, () => resolve(who, { caller: bob }))).toBe("bob");
  expect(await withCaller(ann, () => withCaller(undefined, () => resolve(who)))).toBe("nobody");
  // One call, which remembers its outcome when it is awaited.
  expect([await withCaller(ann, () => who), await withCaller(bob, async () => await who)]).toEqual([
    "ann",
    "bob",
  ]);
  expect(await resolve(async () => [await who, await withCaller(bob, () => who)], { caller: ann })).toEqual([
    "ann",
    "bob",
  ]);
});

test("a caller that is not plain data is refused", async () => {
  class User {
    id = "ann";
  }
  expect((await run(() => 1, { caller: new User() })).error.message).toContain("caller must be plain data");
  expect(() => withCaller(new User(), () => 1)).toThrow("must be plain data");
});

test.each([{}, { key: "who" }])(
  "the caller is in the key of what has tools: cache(…, %o)",
  async (options) => {
    const { tool, body } = whoAmI();
    const store = memoryStore();
    const as = (user, more) =>
      resolve(cache(step("Who?", { tools: [tool] }), { store, ...options, ...more }), {
        model: obedient(),
        caller: user,
      });
    expect(await Promise.all([as(ann), as(bob)])).toEqual(["ann", "bob"]);
    expect([await as(ann), await as(bob), await as(undefined)]).toEqual(["ann", "bob", "nobody"]);
    expect(body).toHaveBeenCalledTimes(3);
    await as({ ...ann, role: "admin" });
    expect(body).toHaveBeenCalledTimes(4);
    const shared = { shared: true, scope: "all" };
    expect([await as(ann, shared), await as(bob, shared)]).toEqual(["ann", "ann"]);
  },
);

test("a step with no tools is shared by all callers, unless a keyed one looks at the caller", async () => {
  const store = memoryStore();
  const model = scriptedModel(({ messages }) => messages[0].content[0].text);
  for (const user of [ann, bob]) await resolve(cache(step("Hello."), { store }), { model, caller: user });
  expect(model.requests).toHaveLength(1);
  const greet = cache(
    step(() => `Greet ${caller().id}.`),
    { store, key: "greeting" },
  );
  for (const user of [ann, bob])
    expect(await resolve(greet, { model, caller: user })).toBe(`Greet ${user.id}.`);
});

test("callers of one toolset, or of one run, share no history and no repeat", async () => {
  const paid = [];
  const tools = toolset([
    spyTool("verify", { effect: "read" }).tool,
    defineTool({
      name: "pay",
      dedupe: true,
      require: [[called("verify"), "Verify first."]],
      run: () => paid.push(caller().id),
    }),
  ]);
  const play = async () => {
    await tools.call("verify", {}, { caller: ann });
    const early = await tools.call("pay", {}, { caller: bob });
    await tools.call("verify", {}, { caller: bob });
    for (const user of [ann, bob, { ...ann, role: "admin" }]) await tools.call("pay", {}, { caller: user });
    return [early.ok, paid.splice(0)];
  };
  expect(await play()).toEqual([false, ["ann", "bob"]]);
  expect(await resolve(play)).toEqual([false, ["ann", "bob"]]);
});

test("a retry gives each caller what its own write gave", async () => {
  const send = task("send", (_, { idempotencyKey }) => [caller().id, idempotencyKey], { effect: "write" });
  let users = [ann, bob];
  const work = retry(
    async () => {
      const sent = await resolve(
        each((user) => resolve(send, { caller: user })),
        { input: users },
      );
      if (users[0] === bob) return sent;
      users = [bob, ann];
      throw new Error("Once more.");
    },
    { backoff: 0 },
  );
  const [first, second] = await resolve(work);
  expect([first[0], second[0]]).toEqual(["bob", "ann"]);
  expect(first[1]).not.toBe(second[1]);
});

test("a durable run belongs to its first caller", async () => {
  const journal = memoryJournal().process();
  const work = step("Who?", { tools: [whoAmI().tool], model: obedient() });
  const as = (user) => run(work, { id: "r", journal, caller: user });
  expect((await as(ann)).value).toBe("ann");
  for (const other of [bob, undefined])
    expect(await as(other)).toMatchObject({
      ok: false,
      error: { message: expect.stringContaining("belongs to another caller") },
    });
  expect((await as({ ...ann, role: "admin" })).value).toBe("ann");
});

test("a call's input and result survive a cache hit and a resume", async () => {
  const at = new Date(0);
  const find = defineTool({
    name: "find",
    effect: "read",
    input: { type: "object", properties: { count: { type: "number" }, tenant: { type: "string" } } },
    run: () => ({ at, tags: new Set(["a"]), odd: JSON.parse('{"__proto__":1}') }),
  });
  const seen = [];
  const look = spyTool(
    "look",
    { effect: "read", approval: true },
    () => void seen.push(currentCall().history[0]),
  );
  const work = pipe(
    cache(
      step("Find.", {
        tools: [toolset(find, { bind: { tenant: "acme" } })],
        model: scriptedModel(({ messages }) =>
          messages.length > 1 ? "Found." : calls(["find", { count: "2" }]),
        ),
      }),
      { store: memoryStore() },
    ),
    step("Look.", { tools: [look.tool], model: obedient() }),
  );
  const approve = () => true;
  await resolve(work, { approve });
  await resolve(work, { approve });
  const durable = { id: "r", journal: memoryJournal().process(), store: memoryStore(), input: "uncached" };
  expect((await run(work, durable)).stopReason).toBe("needs_approval");
  await resolve(work, { ...durable, approve });
  expect(seen).toHaveLength(3);
  for (const { input, result } of seen) {
    expect(input).toEqual({ count: 2, tenant: "acme" });
    expect([result.at, result.tags, Object.keys(result.odd)]).toEqual([at, new Set(["a"]), ["__proto__"]]);
  }
});
