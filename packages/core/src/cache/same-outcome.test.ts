import Keyv from "keyv";
import {
  cache,
  defineTool,
  each,
  loop,
  parallel,
  pipe,
  plan,
  resolve,
  retry,
  run,
  settled,
  step,
  task,
  tool,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { withTimePassing } from "../../test/fake-time.ts";

/** A model that never gives the same answer twice. */
const counting = () => ({ model: scriptedModel((_, index) => `#${index}`), store: new Keyv() });
const vote = step("Vote.");

test("three votes are three answers, and the same three next time", async () => {
  const options = counting();
  const votes = cache(parallel([vote, vote, vote]));
  const first = await resolve(votes, options);
  expect(new Set(first).size).toBe(3);
  expect([await resolve(votes, options), options.model.requests.length]).toEqual([first, 3]);
  expect(await resolve(cache(vote), options)).toBe(first[0]);
});

test("a function that drafts until a critic agrees ends, and is answered from the cache next time", async () => {
  const options = counting();
  const draft = cache(async () => {
    for (let round = 0; round < 9; round++) if ((await step("Draft.")) === "#2") return round;
  });
  expect([await resolve(draft, options), await resolve(draft, options)]).toEqual([2, 2]);
  expect(options.model.requests).toHaveLength(3);
});

test("equal items share their entries, and a later each has its own", async () => {
  const options = counting();
  const twice = each(parallel([vote, vote]));
  const job = cache(parallel([twice, twice], { concurrency: 1 }));
  const [first, second] = [
    ["#0", "#1"],
    ["#2", "#3"],
  ];
  const expected = [
    [first, first],
    [second, second],
  ];
  for (const _ of [1, 2]) expect(await resolve(job, { ...options, input: ["a", "a"] })).toEqual(expected);
});

test("running a cache again in one run is a hit", async () => {
  const cached = cache(vote);
  expect(await resolve(async () => [await resolve(cached), await resolve(cached)], counting())).toEqual([
    "#0",
    "#0",
  ]);
});

test("an attempt's answers take the places of a failed attempt's", async () => {
  const options = counting();
  const picky = (votes) => (votes.includes("#0") ? Promise.reject(new Error("No.")) : votes);
  const job = cache(retry(pipe(parallel([vote, vote]), picky), { backoff: 0 }));
  for (const _ of [1, 2]) expect(await resolve(job, options)).toEqual(["#2", "#3"]);
});

test("a plan says that a second vote will miss, and that equal items will hit", async () => {
  const options = { ...counting(), input: "a" };
  await resolve(cache(vote), options);
  const votes = await plan(cache(parallel([vote, vote])), options);
  expect(votes.root.stages[0].stages.map(({ cache }) => cache)).toEqual(["hit", "miss"]);
  const items = await plan(cache(each(vote)), { ...options, input: ["a", "a"] });
  expect(items.root.stages[0].stages[0].cache).toBe("hit");
});

class Orders {
  readonly paid = new Set<string>();

  @tool({ effect: "read" })
  check(id: string): string {
    return this.paid.has(id) ? "paid" : "unpaid";
  }

  @tool({ effect: "write" })
  pay(id: string): void {
    this.paid.add(id);
  }
}

function shop() {
  const orders = new Orders();
  const model = scriptedModel(({ messages }) => {
    const [name, id] = messages[0].content[0].text.split(/\s/);
    return messages.length === 1 ? { toolCalls: [{ name, arguments: { id } }] } : messages[2].content[0].text;
  });
  const ask = (name, id = "A") => step(() => `${name} ${id}`, { tools: [orders] });
  return { orders, ask, options: { model, store: new Keyv() } };
}

test.each([
  ["a step", ({ ask }) => ask("pay")],
  ["a task", ({ orders }) => task("pay", () => orders.paid.add("A").size, { effect: "write" })],
  [
    "a method that code calls",
    ({ orders }) =>
      () =>
        orders.pay("A"),
  ],
  ["an item of an each", ({ ask }) => pipe(() => [1], each(ask("pay")))],
])("a check after %s has paid is neither read from the cache nor stored", async (_, payIn) => {
  for (const isOneCache of [true, false]) {
    const all = shop();
    const { ask, options } = all;
    const check = isOneCache ? ask("check") : cache(ask("check"));
    const job = pipe(check, payIn(all), check);
    expect(await resolve(isOneCache ? cache(job) : job, options)).toBe("paid");
    expect(await resolve(cache(ask("check")), options)).toBe("unpaid");
  }
});

test("a write in another item does not keep a check from the cache", async () => {
  const { ask, options } = shop();
  const job = cache(
    each(async (id) => [await ask("check", id), await ask("pay", id)][0], { concurrency: 1 }),
  );
  const input = ["A", "B"];
  await resolve(job, { ...options, input });
  expect(await resolve(job, { ...options, input })).toEqual(["unpaid", "unpaid"]);
});

test("a store that does not answer is a miss, only one step waits for it, and it is used again once it is back", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => void vi.useRealTimers());
  onTestFinished(() => warn.mockRestore());
  const { model, store: kept } = counting();
  let isDown = true;
  const unlessDown =
    (name) =>
    (...args) =>
      isDown ? new Promise(() => {}) : kept[name](...args);
  const options = { model, store: { get: unlessDown("get"), set: unlessDown("set") } };
  const job = cache(pipe(vote, vote, vote));
  expect(await withTimePassing(run(job, options))).toMatchObject({ value: "#2", waitedMs: 2000 });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("did not answer"), "ProvisoWarning"]]);
  isDown = false;
  vi.advanceTimersByTime(5000);
  await resolve(job, options);
  const value = await resolve(job, options);
  expect(await run(job, options)).toMatchObject({ value, usage: { requests: 0 } });
});

test("a loop that goes on past a bad answer gets a new one, and both are cached", async () => {
  const options = counting();
  const picky = (draft) => (draft === "#0" ? Promise.reject(new Error("No.")) : draft);
  const job = cache(
    loop(
      settled(
        pipe(
          step(() => "Draft."),
          picky,
        ),
      ),
      { until: (rounds) => rounds.at(-1).ok },
    ),
  );
  for (const _ of [1, 2]) expect((await resolve(job, options)).at(-1).value).toBe("#1");
});

test("a key does not answer for tools inside a function after a write", async () => {
  let state = "unpaid";
  const tools = [defineTool({ name: "status", effect: "read", run: () => state })];
  const model = scriptedModel(({ messages }) =>
    messages.length === 1 ? { toolCalls: [{ name: "status" }] } : messages.at(-1).content[0].text,
  );
  const check = cache(() => resolve(step("Check.", { tools })), { key: "A-1" });
  const pay = task("pay", () => (state = "paid"), { effect: "write" });
  const all = async () => [await resolve(check), await resolve(pay), await resolve(check)];
  expect(await resolve(all, { ...counting(), model })).toEqual(["unpaid", "paid", "paid"]);
});
