import {
  conversation,
  currentCall,
  defineTool,
  each,
  fallback,
  pipe,
  resolve,
  retry,
  run,
  runs,
  settled,
  step,
  task,
  toolset,
} from "proviso";
import { expect, onTestFinished, test, vi } from "vitest";
import { bank } from "./bank.ts";

const WAYS = {
  step: (prompt, tools) => step(prompt, { tools }),
  function: (prompt, tools) => () => resolve(step(prompt, { tools })),
  task: (prompt, tools) => task(prompt, () => resolve(step(prompt, { tools }))),
  "chat in memory": (prompt, tools) => conversation({ tools }).send(prompt),
  "stored chat": (prompt, tools) => conversation({ id: "chat", tools }).send(prompt),
  "stored chat with a key": (prompt, tools) => conversation({ id: prompt, tools }).send(prompt, { key: "k" }),
  "durable run": (prompt, tools) => () => resolve(step(prompt, { tools }), { id: `run ${prompt}` }),
};
const pairings = Object.keys(WAYS).flatMap((first) => Object.keys(WAYS).map((second) => [first, second]));

test.each(pairings)(
  "a fallback from a %s to a %s, after a write, does not make it again",
  async (first, second) => {
    const { made, tools, options } = bank({ outages: 1 });
    const { ok, error } = await run(
      fallback(WAYS[first]("Do pay.", tools), WAYS[second]("Do pay!", tools)),
      options,
    );
    expect([made, ok]).toEqual([["pay"], false]);
    expect(error.message).toMatch(/pay has already run|outcome of .* is unknown/);
  },
);

test("a retry of a send whose context has a timestamp does not pay again", async () => {
  const { made, tools, options } = bank({ outages: 1 });
  let time = 0;
  const send = () => conversation({ id: "chat", tools }).send("Do pay.", { context: { at: time++ } });
  const { error } = await run(retry(send, { backoff: 0 }), options);
  expect([made, error.message]).toEqual([["pay"], expect.stringContaining("Keep a step's prompt the same")]);
});

test("a fallback knows of a write that the same send made in an earlier request", async () => {
  const { made, tools, options } = bank({ outages: 2 });
  const send = conversation({ id: "chat", tools }).send("Do pay.", { key: "k" });
  await run(send, options);
  await run(fallback(send, step("Do pay!", { tools })), options);
  expect(made).toEqual(["pay"]);
});

test("a retry around a durable run resumes it, and counts its calls and its usage once", async () => {
  const { made, tools, options } = bank({ outages: 1 });
  const job = pipe(step("Do twice.", { tools }), step("Do twice!", { tools }));
  const { stopReason, usage } = await run(
    retry(() => resolve(job, { id: "job" }), { backoff: 0 }),
    options,
  );
  expect([stopReason, made, usage.toolCalls]).toEqual(["done", ["twice", "twice"], 2]);
});

test("a run that was started inside a retried batch goes on by itself", async () => {
  const { made, tools, options, journal } = bank();
  const job = step("Do pay, wire.", { tools });
  await run(retry(each((id) => resolve(job, { id }))), { ...options, input: ["a"] });
  await runs(journal).approve("a");
  expect([(await run(job, { ...options, id: "a" })).stopReason, made]).toEqual(["done", ["pay", "wire"]]);
});

test.each(["step", "stored chat"])(
  "after accept, a %s that was reworded and moved back does not pay again",
  async (way) => {
    const { made, tools, options, journal } = bank();
    const program = (prompts) => async () => {
      for (const prompt of prompts) await resolve(WAYS[way](prompt, tools));
      await step("Do wire.", { tools });
    };
    await run(program(["Do pay."]), { ...options, id: "r" });
    const deployed = () => run(program(["Say hello.", "Do pay!"]), { ...options, id: "r" });
    expect((await deployed()).stopReason).toBe("configuration");
    await runs(journal).accept("r");
    await deployed();
    expect(made).toEqual(["pay"]);
  },
);

test("after rewind, a reworded send does not make the first one's write again", async () => {
  const { made, tools, options, journal } = bank();
  const program = (prompt) => pipe(WAYS["stored chat"](prompt, tools), step("Do wire.", { tools }));
  await run(program("Do pay."), { ...options, id: "r" });
  await run(program("Do pay!"), { ...options, id: "r" });
  await runs(journal).rewind("r");
  expect((await run(program("Do pay!"), { ...options, id: "r" })).stopReason).toBe("needs_approval");
  expect(made).toEqual(["pay"]);
});

test.each(pairings.filter(([first]) => first !== "task"))(
  "an idempotent write keeps its key in a fallback from a %s to a %s",
  async (first, second) => {
    const { options } = bank({ outages: 1 });
    const keys = [];
    const tools = [
      defineTool({
        name: "put",
        effect: "write",
        idempotent: true,
        run: () => keys.push(currentCall().idempotencyKey),
      }),
    ];
    await resolve(fallback(WAYS[first]("Do put.", tools), WAYS[second]("Do put!", tools)), options);
    expect(keys).toEqual([keys[0], keys[0]]);
  },
);

test("a call with a key that stopped before its body runs when it is repeated, and then only once", async () => {
  const { made, tools, journal } = bank();
  const own = defineTool({
    name: "own",
    effect: "write",
    bound: ["user"],
    input: { type: "object", properties: { user: { type: "string" } } },
    run: () => made.push("own"),
  });
  const call = (name, more) =>
    toolset([...tools, own]).call(name, {}, { conversation: "c", key: name, journal, ...more });
  expect((await call("wire")).stopReason).toBe("needs_approval");
  await expect(call("own")).rejects.toThrow(/bind/);
  for (const _ of [1, 2]) {
    expect((await call("wire", { approve: () => true })).text).toBe("Receipt 1.");
    expect((await call("own", { bind: { user: "ann" } })).ok).toBe(true);
  }
  expect(made).toEqual(["wire", "own"]);
});

test("a call with a key that was cut off is shown as in doubt, and can be settled", async () => {
  const { journal } = bank();
  const stop = new AbortController();
  let starts = 0;
  const tools = toolset(
    defineTool({ name: "pay", effect: "write", run: () => new Promise(() => stop.abort(starts++)) }),
  );
  const call = (signal) => tools.call("pay", {}, { conversation: "c", key: "k", journal, signal });
  await call(stop.signal);
  expect((await call()).text).toContain("may have taken effect");
  expect(await runs(journal).show("tools:c")).toMatchObject({
    status: "in_doubt",
    pending: [{ id: "k", name: "pay" }],
  });
  await runs(journal).settle("tools:c", "k", { tookEffect: true, result: "Receipt 9." });
  expect([await call(), starts]).toMatchObject([{ ok: true, text: "Receipt 9." }, 1]);
});

test.each([
  ["a finished run", "Do pay.", (work) => work, { id: "r" }],
  ["a run that waits", "Do pay, wire.", (work) => work, { id: "r" }],
  ["a send with a key", "Do pay.", (_, tools) => WAYS["stored chat with a key"]("Do pay.", tools), {}],
])("%s whose write was mocked is refused to a run that would make it", async (_, prompt, wrap, id) => {
  const { made, tools, options } = bank();
  const work = wrap(step(prompt, { tools }), tools);
  const mocked = { ...options, ...id, toolMocks: { pay: "Mocked." } };
  const { stopReason } = await run(work, mocked);
  expect((await run(work, { ...options, ...id })).error.message).toContain("pay was mocked");
  expect([(await run(work, mocked)).stopReason, made]).toEqual([stopReason, []]);
});

test("a finished run whose step was mocked inside a function does not give its value to a real one", async () => {
  const { tools, options } = bank();
  const work = () => resolve(step("Do pay.", { tools, label: "pay" }));
  await resolve(work, { ...options, id: "r", mocks: { pay: "Mocked." } });
  expect((await run(work, { ...options, id: "r" })).error.message).toContain("another set of mocks");
});

test("after rewind, a send that now goes to another chat does not make its write again", async () => {
  const { made, tools, options, journal } = bank();
  const program = (id) => pipe(conversation({ id, tools }).send("Do pay."), step("Do wire.", { tools }));
  await run(program("old"), { ...options, id: "r" });
  await run(program("new"), { ...options, id: "r" });
  await runs(journal).rewind("r");
  expect((await run(program("new"), { ...options, id: "r" })).pending).toMatchObject([{ name: "wire" }]);
  expect(made).toEqual(["pay"]);
});

test.each([
  ["a task inside a task", (inner) => task("outer", () => resolve(inner)), { id: "r" }],
  ["a send with a key", () => conversation({ id: "c", label: "pay" }).send("Hi.", { key: "k" }), {}],
])("%s that was mocked gives its value only to a run with that mock", async (_, workOf, id) => {
  const options = { ...bank().options, ...id };
  const work = workOf(task("pay", () => "Real.", { effect: "write" }));
  await resolve(work, { ...options, mocks: { pay: "Mocked." } });
  expect((await run(work, options)).error.message).toContain("pay was mocked");
  expect(await resolve(work, { ...options, mocks: { pay: "Again." } })).toBe("Mocked.");
});

test("dedupe does not answer a real call from a mocked one", async () => {
  const { options } = bank();
  const chat = conversation({
    id: "c",
    tools: [defineTool({ name: "pay", dedupe: true, run: () => "Real." })],
  });
  await run(chat.send("Do pay."), { ...options, toolMocks: { pay: "Mocked." } });
  expect(await resolve(chat.send("Do pay."), options)).toBe("Real.");
});

test.each([0, 1])(
  "an idempotent write behind a settled failure keeps its key to itself, over %i retries",
  async (retries) => {
    const keys = [];
    const put = () => keys.push(currentCall().idempotencyKey);
    const tools = [defineTool({ name: "put", effect: "write", idempotent: true, run: put })];
    const jam = () => Promise.reject(new Error("The printer has jammed."));
    const apologise = task("apologise", () => {}, { effect: "write", key: "once" });
    const jamAtFirst = () => (retries-- > 0 ? jam() : undefined);
    const job = pipe(
      settled(pipe(step("Do put.", { tools }), jam)),
      () => {},
      apologise,
      jamAtFirst,
      step("Do put!", { tools }),
    );
    await resolve(retry(job, { backoff: 0 }), bank().options);
    expect([keys.length, new Set(keys).size]).toEqual([2, 2]);
  },
);

test("after a retry has kept a settled failure, later work can use the tool that it wrote with", async () => {
  const { made, tools, options } = bank();
  let jams = 2;
  const jam = () => (jams-- > 0 ? Promise.reject(new Error("The printer has jammed.")) : undefined);
  const apologise = task("apologise", () => made.push("sorry"), { effect: "write", key: "once" });
  const job = pipe(
    settled(pipe(step("Do pay.", { tools }), jam)),
    () => {},
    apologise,
    jam,
    step("Do pay!", { tools }),
  );
  await resolve(retry(job, { backoff: 0 }), options);
  expect(made).toEqual(["pay", "sorry", "pay"]);
});

test("a key that comes again is refused for another tool, and warned of for other arguments", async () => {
  const { made, tools, journal } = bank();
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const call = (name, to) => toolset(tools).call(name, { to }, { conversation: "c", key: "k", journal });
  await call("pay", "ann");
  expect(await call("twice", "ann")).toMatchObject({ ok: false, stopReason: "configuration" });
  expect([(await call("pay", "bob")).text, made]).toEqual(["Receipt 1.", ["pay"]]);
  expect(warn.mock.calls.at(-1)[0]).toContain("other arguments");
});

test("a write that is settled as made counts as a tool call", async () => {
  const { options, journal } = bank();
  const stop = new AbortController();
  const tools = [defineTool({ name: "pay", effect: "write", run: () => new Promise(() => stop.abort()) })];
  const job = step("Do pay.", { tools });
  await run(job, { ...options, id: "r", signal: stop.signal });
  await runs(journal).settle("r", undefined, { tookEffect: true });
  expect(await run(job, { ...options, id: "r" })).toMatchObject({ ok: true, usage: { toolCalls: 1 } });
});
