import { conversation, defineTool, each, killSwitch, run, step, timeout, toolset } from "proviso";
import { expect, onTestFinished, test, vi } from "vitest";
import { bank } from "./bank.ts";

const never = () => new Promise(() => {});
const caller = { id: "ann" };
const ENDS = {
  aborted: (work) => [work, { signal: AbortSignal.timeout(20) }],
  timeout: (work) => [timeout(work, 20), {}],
  budget_exceeded: (work) => [work, { budget: { time: 20 } }],
};
const HANGS = {
  "a chat's bind": () => [conversation({ id: "c", caller, bind: never }).send("Hi."), {}],
  "a run's bind": () => [step("Hi."), { caller, bind: never }],
  "a chat's lease": (journal) => [
    conversation({ id: "c", journal: { ...journal, acquire: never } }).send("Hi."),
    {},
  ],
  "a chat's lines": (journal) => [
    conversation({ id: "c", journal: { ...journal, read: never } }).resume(),
    {},
  ],
};

test.each(Object.keys(HANGS).flatMap((hang) => Object.keys(ENDS).map((end) => [hang, end])))(
  "a wait for %s ends with %s",
  async (hang, end) => {
    const { options, journal } = bank();
    const [work, own] = HANGS[hang](journal);
    const [limited, limit] = ENDS[end](work);
    expect((await run(limited, { ...options, ...own, ...limit })).stopReason).toBe(end);
  },
);

test("the kill switch ends a wait for bind, and a signal ends one in toolset.call", async () => {
  const { options, tools } = bank();
  const emergency = killSwitch();
  const bind = () => new Promise(() => emergency.stopAll());
  expect(
    (await run(step("Hi."), { ...options, caller, bind, policy: { killSwitch: emergency } })).stopReason,
  ).toBe("aborted");
  const call = toolset(tools).call("pay", {}, { caller, bind: never, signal: AbortSignal.timeout(20) });
  await expect(call).rejects.toMatchObject({ stopReason: "aborted" });
});

test("a send inside its own conversation's tool is refused at once", async () => {
  const again = defineTool({ name: "again", run: () => chat.send("Hi.") });
  const chat = conversation({ tools: [again] });
  expect((await run(chat.send("Do again."), bank().options)).error.message).toContain("inside its own turn");
});

test.each([
  ["a durable run's write", "append", { id: "r" }, "journal_error"],
  ["a chat's write", "append", {}, "journal_error"],
  ["a durable run's lease", "acquire", { id: "r" }, "budget_exceeded"],
])("a budget of time ends a wait for %s to a store that hangs", async (_, method, id, stopReason) => {
  const { options, journal } = bank();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
  const { promise: hung, resolve: onHang } = withResolvers();
  const stuck = { ...journal, [method]: () => new Promise(() => onHang()) };
  const work = id.id ? step("Hi.") : conversation({ id: "c" }).send("Hi.");
  const running = run(work, { ...options, ...id, journal: stuck, budget: { time: 100 } });
  await hung;
  await vi.advanceTimersByTimeAsync(20_000);
  expect((await running).stopReason).toBe(stopReason);
});

test("a repeat of a keyed call that is under way obeys its own signal", async () => {
  const { tools, journal } = bank();
  const { promise: decision, resolve: decide } = withResolvers();
  const { promise: asked, resolve: onAsked } = withResolvers();
  const set = toolset(tools);
  const call = (more) => set.call("wire", {}, { conversation: "c", key: "k", journal, ...more });
  const first = call({ approve: () => Promise.resolve(onAsked()).then(() => decision) });
  await asked;
  const stop = new AbortController();
  const repeat = call({ signal: stop.signal });
  await new Promise((wake) => setTimeout(wake, 20));
  stop.abort();
  expect((await repeat).stopReason).toBe("aborted");
  decide(true);
  expect((await first).text).toBe("Receipt 1.");
});

test("a batch that has failed does not wait for its onProgress", async () => {
  const batch = each((item) => (item === 1 ? item : Promise.reject(new Error("No."))), { onProgress: never });
  expect((await run(batch, { input: [1, 2] })).error.message).toBe("No.");
});

function withResolvers() {
  let resolve = (_?) => {};
  const promise = new Promise((fulfil) => {
    resolve = fulfil;
  });
  return { promise, resolve };
}
