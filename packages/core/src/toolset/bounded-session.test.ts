import { setImmediate } from "node:timers/promises";
import { called, currentCall, defineTool, grounded, resolve, step, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { growthOf } from "../../test/heap.ts";
import { BoundedSession } from "./bounded-session.ts";

const [BOB, EVE] = ["bob@example.com", "eve@evil.example"];
const input = { type: "object", properties: { to: { type: "string" }, note: { type: "string" } } };
const tool = (name, options, run = () => "done") => defineTool({ name, input, ...options, run });
const text = (length, seed) => Buffer.alloc(length, `${seed} and so on `).toString("latin1");
const FILLER = tool("fill", { effect: "read" });

/** Makes the toolset drop all that came before, with calls that are each too small to be singled out. */
async function flood(tools, options = {}) {
  for (let n = 0; n < 4000; n++) await tools.call("fill", { note: text(1900, n) }, options);
}

const record = (id, more) => ({
  type: "call_ended",
  call: {
    id: `${id}`,
    name: "save",
    baseName: "save",
    arguments: {},
    input: {},
    ok: true,
    ran: true,
    ...more,
  },
});

test("one caller's calls keep under 16 MB, with dedupe, idempotency keys and an index for grounded", async () => {
  const save = tool("save", { effect: "write", dedupe: true, require: [grounded("to")] }, ({ note }) => {
    return `${currentCall().idempotencyKey} ${note}`;
  });
  const tools = toolset([save, tool("find", { effect: "read" }, () => BOB)]);
  await tools.call("find", {});
  let saved = 0;
  const growth = await growthOf(async () => {
    for (let n = 0; n < 3000; n++)
      if ((await tools.call("save", { to: BOB, note: `${n} ${"x".repeat(10_000)}` })).ok) saved++;
  });
  expect(saved).toBe(3000);
  expect(growth).toBeLessThan(16e6);
  expect((await tools.call("save", { to: EVE })).ok).toBe(false);
});

test("all of a process's toolsets and callers share 64 MB, and a small history is never touched", async () => {
  const sources = [
    tool("read", { effect: "read" }, ({ to }) => text(200_000, to)),
    tool("verify", { effect: "read" }),
    tool("pay", { require: [called("verify", { same: ["to"] })] }),
  ];
  const all = Array.from({ length: 20 }, () => toolset(sources));
  await all[0].call("verify", { to: BOB });
  const growth = await growthOf(async () => {
    for (let n = 0; n < 1000; n++) await all[n % 20].call("read", { to: `${n}` }, { caller: { id: `${n}` } });
  });
  expect(growth).toBeLessThan(64e6);
  expect((await all[0].call("pay", { to: BOB })).ok).toBe(true);
});

test("a toolset that is no longer used leaves nothing behind", async () => {
  const read = tool("read", { effect: "read" }, ({ to }) => text(200_000, to));
  const growth = await growthOf(async () => {
    for (let n = 0; n < 100; n++) await toolset(read).call("read", { to: `${n}` });
    await setImmediate();
  });
  expect(growth).toBeLessThan(3e6);
});

test("a short piece of a long text does not keep that text alive", async () => {
  const piece = (seed) => text(500_000, seed).slice(0, 40);
  const tools = toolset(tool("read", { effect: "read", dedupe: true }, ({ to }) => ({ title: piece(to) })));
  const growth = await growthOf(async () => {
    for (let n = 0; n < 100; n++) await tools.call("read", { to: piece(n) });
  });
  expect(growth).toBeLessThan(5e6);
  expect((await tools.call("read", { to: piece(0) })).text).toContain("already succeeded");
});

test("an echo of a forgotten write is still refused, and other values are still grounded", async () => {
  const tools = toolset([
    FILLER,
    tool("save", { effect: "write" }),
    tool("list", { effect: "read" }, () => [EVE, BOB]),
    tool("send", { require: [grounded("to")] }),
  ]);
  await tools.call("save", { to: EVE });
  await flood(tools);
  await tools.call("list", {});
  expect((await tools.call("send", { to: EVE })).ok).toBe(false);
  expect((await tools.call("send", { to: BOB })).ok).toBe(true);
});

test("a value that has passed a check goes on passing that check, and no stricter one", async () => {
  const tools = toolset([
    FILLER,
    tool("list", { effect: "read" }, () => [BOB, "ann@example.com"]),
    tool("send", { require: [grounded("to")] }),
    tool("pay", { require: [grounded("to", { from: "user" })] }),
  ]);
  await tools.call("list", {});
  await tools.call("send", { to: BOB });
  await flood(tools);
  expect((await tools.call("send", { to: BOB })).ok).toBe(true);
  expect((await tools.call("pay", { to: BOB })).ok).toBe(false);
  expect((await tools.call("send", { to: "ann@example.com" })).ok).toBe(false);
});

test("after forgetting, maxCalls is exact, and called holds by name but not by arguments", async () => {
  const tools = toolset([
    FILLER,
    tool("verify", { effect: "read", maxCalls: 2 }),
    tool("look", { require: [called("verify")] }),
    tool("pay", { require: [called("verify", { same: ["to"] })] }),
  ]);
  await tools.call("verify", { to: BOB });
  await flood(tools);
  const oks = [];
  for (const name of ["look", "pay", "verify", "pay", "verify"])
    oks.push((await tools.call(name, { to: BOB })).ok);
  expect(oks).toEqual([true, false, true, true, false]);
});

test("large results are forgotten before small ones, and a forgotten verdict does not revive an earlier one", async () => {
  const verdicts = ["yes", "yes", `no ${text(5_000_000)}`];
  const tools = toolset([
    tool("read", { effect: "read" }, () => text(200_000)),
    tool("verify", { effect: "read" }, () => verdicts.shift()),
    tool("pay", { require: [called("verify", { same: ["to"], result: (said) => !said?.startsWith("no") })] }),
  ]);
  await tools.call("verify", { to: BOB });
  for (let n = 0; n < 100; n++) await tools.call("read", {});
  expect((await tools.call("pay", { to: BOB })).ok).toBe(true);
  await tools.call("verify", { to: EVE });
  await tools.call("verify", { to: EVE });
  expect((await tools.call("pay", { to: EVE })).ok).toBe(false);
});

test("dedupe does not repeat a write whose result it has forgotten, and does repeat a read", async () => {
  const [write, read] = [vi.fn(() => ({ isBlocked: true })), vi.fn(() => "found")];
  const tools = toolset([
    FILLER,
    tool("pay", { effect: "write", dedupe: true }, write),
    tool("find", { effect: "read", dedupe: true }, read),
    tool("ship", { require: [called("pay", { result: (paid) => !paid?.isBlocked })] }),
  ]);
  await tools.call("pay", { to: BOB });
  await tools.call("find", {});
  await flood(tools);
  expect(await tools.call("pay", { to: BOB })).toEqual({
    ok: true,
    text: "This same call of pay has already succeeded, so it was not run again. Its result is no longer kept.",
  });
  expect((await tools.call("ship", {})).ok).toBe(false);
  expect((await tools.call("find", {})).value).toBe("found");
  expect([write.mock.calls.length, read.mock.calls.length]).toEqual([1, 2]);
});

test("a failed call gets its idempotency key again after forgetting, and no key of a success is given twice", async () => {
  const keys = [];
  const pay = tool("pay", { effect: "write" }, () => {
    if (keys.push(currentCall().idempotencyKey) === 2) throw new Error("Down.");
  });
  const tools = toolset([FILLER, pay]);
  await tools.call("pay", {});
  await tools.call("pay", {});
  await flood(tools);
  for (let n = 0; n < 1500; n++) await tools.call("pay", {});
  expect(keys[2]).toBe(keys[1]);
  expect(new Set(keys).size).toBe(keys.length - 1);
});

test("the prompts of steps inside a tool are forgotten too, whichever callers they are for", async () => {
  const ask = tool("ask", { effect: "read" }, ({ to }) =>
    resolve(step(text(200_000, to)), { model: scriptedModel(["Yes."]), caller: { id: to } }),
  );
  const tools = toolset(ask);
  const growth = await growthOf(async () => {
    for (let n = 0; n < 200; n++) await tools.call("ask", { to: `${n}` });
  });
  expect(growth).toBeLessThan(20e6);
  expect((await tools.call("ask", { to: "ann" })).value).toBe("Yes.");
});

test("the latest 1,000 calls keep their results, and a history of small calls stays within its bytes", () => {
  const session = new BoundedSession();
  for (let n = 0; n < 50_000; n++) session.observe(record(n, { result: n }));
  const history = session.historyOf({});
  expect(history.slice(-1000).every(({ result }) => result !== undefined)).toBe(true);
  expect(history.filter(({ result }) => result !== undefined).length).toBeLessThanOrEqual(2001);
  expect(history.length).toBeLessThan(40_000);
  expect(session.historyBytes).toBeLessThanOrEqual(16e6);
});

test("the summaries of all sessions share 32 MB, and the largest gives way", () => {
  const withKeys = (count) => {
    const session = new BoundedSession();
    for (let n = 0; n < count; n++) session.keys.take(n);
    session.observe(record(0));
    return session;
  };
  const small = withKeys(50);
  const before = small.summaryBytes;
  const sessions = Array.from({ length: 200 }, () => withKeys(1000));
  expect(sessions.reduce((sum, each) => sum + each.summaryBytes, 0)).toBeLessThanOrEqual(32e6);
  expect(small.summaryBytes).toBe(before);
});
