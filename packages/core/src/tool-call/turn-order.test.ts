import { setTimeout as sleep } from "node:timers/promises";
import { Keyv } from "keyv";
import {
  ask,
  cache,
  conversation,
  each,
  ensure,
  handoff,
  parallel,
  require,
  run,
  step,
  task,
  tool,
  toolset,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { beforeAll, expect, test } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, gate } from "../../test/scripted-api.ts";

class Account {
  balance = 100;
  inFlight = 0;
  mostInFlight = 0;
  during = async () => {};

  async #change(cents) {
    this.mostInFlight = Math.max(this.mostInFlight, ++this.inFlight);
    await sleep(5);
    await this.during();
    this.balance -= cents;
    this.inFlight--;
  }

  @tool({ effect: "write", approval: (cents) => cents === 99 })
  @require(function (cents) {
    return cents <= this.balance;
  }, "Too much.")
  async refund(cents: number): Promise<void> {
    await this.#change(cents);
  }

  @tool({ effect: "write", timeout: 50 })
  @require(() => true, "Never fails.")
  quick(cents: number): void {
    this.balance -= cents;
  }

  @tool({ effect: "write", timeout: 50 })
  @require(() => true, "Never fails.")
  async hang(cents: number): Promise<void> {
    await new Promise(() => cents);
  }

  @tool
  @require(function (cents) {
    return cents <= this.balance;
  }, "Too much.")
  @ensure((_result, cents) => cents !== 13, "Unlucky.", { onViolation: "stop" })
  async undeclared(cents: number): Promise<void> {
    await this.#change(cents);
  }

  @tool({ effect: "write" })
  async fee(cents: number): Promise<void> {
    await this.#change(cents);
  }
}

// With the validators compiled, calls take their places in the order in which the model makes them.
beforeAll(async () => {
  const tools = toolset(new Account());
  for (const { name } of tools.specs()) await tools.call(name, {});
});

/** Makes the call that its prompt names, such as "refund 70", and answers with that call's result. */
const model = () =>
  scriptedModel(async ({ messages }) => {
    await new Promise(setImmediate);
    const [name, cents] = messages[0].content[0].text.split(" ");
    return messages.length === 1 ? calls([name, { cents: Number(cents) }]) : messages[2].content[0].text;
  });

const together = (account, orders, options = {}) =>
  run(each(step((order) => order, { tools: [account] })), { input: orders, model: model(), ...options });

const refused = expect.stringContaining("Too much.");
const done = expect.not.stringMatching(/did not/);

test.each([
  ["a run", () => ({})],
  ["a durable run", () => ({ id: "r", journal: memoryJournal().process() })],
])("in %s, the refunds of parallel steps cannot overdraw", async (_kind, options) => {
  const account = new Account();
  const { value } = await together(account, ["refund 70", "refund 70", "refund 30"], options());
  expect([value, account.balance, account.mostInFlight]).toEqual([[done, refused, done], 0, 1]);
});

test("a precondition waits for a write that has none, and such writes overlap", async () => {
  const account = new Account();
  const { value } = await together(account, ["fee 20", "fee 20", "refund 70"]);
  expect([value, account.balance, account.mostInFlight]).toEqual([[done, done, refused], 60, 2]);
});

test("writes to different services overlap", async () => {
  const accounts = [new Account(), new Account()];
  for (const account of accounts)
    account.during = () => expect.poll(() => accounts.map((one) => one.mostInFlight)).toEqual([1, 1]);
  const work = parallel(accounts.map((account) => step("refund 70", { tools: [account] })));
  await run(work, { model: model() });
  expect(accounts.map(({ balance }) => balance)).toEqual([30, 30]);
});

test("a write that waits for a person holds up no other, and is checked again in its turn", async () => {
  const account = new Account();
  const approve = async () => {
    await expect.poll(() => account.mostInFlight).toBe(1);
    return true;
  };
  account.during = () => sleep(150);
  const { value } = await together(account, ["refund 99", "refund 70"], { approve });
  expect([value, account.balance]).toEqual([[refused, done], 30]);
});

test("the wait for a turn does not count against a timeout", async () => {
  const account = new Account();
  account.during = () => sleep(150);
  await together(account, ["refund 70", "quick 5"]);
  expect(account.balance).toBe(25);
});

test("a write that timed out gives up its turn, and those behind it are refused", async () => {
  const { value } = await together(new Account(), ["hang 1", "refund 70"]);
  expect(value[1]).toContain("an earlier call of hang has still not finished");
});

test("a write that is cancelled while it waits never runs", async () => {
  const account = new Account();
  const controller = new AbortController();
  account.during = async () => controller.abort();
  const { stopReason } = await together(account, ["refund 10", "quick 5"], { signal: controller.signal });
  await expect.poll(() => account.inFlight).toBe(0);
  await sleep(20);
  expect([stopReason, account.balance]).toEqual(["aborted", 90]);
});

test.each([
  ["a toolset", (account) => toolset(account).call("quick", { cents: 5 })],
  ["a step", (account) => step("quick 5", { tools: [account] })],
])("a write that reaches its own service through %s does not wait for itself", async (_kind, inner) => {
  const account = new Account();
  account.during = () => inner(account);
  const { value } = await together(account, ["refund 70"]);
  expect([value, account.balance]).toEqual([[done], 25]);
});

test("a tool that declares no effect is ordered as a write", async () => {
  const account = new Account();
  const { value } = await together(account, ["undeclared 70", "undeclared 70"]);
  expect([value, account.balance]).toEqual([[done, refused], 30]);
});

test.each([
  ["a step", () => ask("Is it fraud?", { model: scriptedModel(["No."]) })],
  ["a task", () => task("pay", () => sleep(5))],
  ["a write of another service", () => toolset(new Account()).call("quick", { cents: 5 })],
])("a write keeps its turn through %s", async (_kind, inner) => {
  const account = new Account();
  account.during = inner;
  const { value } = await together(account, ["refund 70", "refund 70"]);
  expect([value, account.balance]).toEqual([[done, refused], 30]);
});

test.each([
  [
    "a cached step",
    (tools) => {
      const store = new Keyv();
      return () => cache(step("quick 5", { tools }), { store });
    },
  ],
  [
    "a conversation",
    (tools) => {
      const chat = conversation({ tools });
      return () => chat.send("quick 5");
    },
  ],
  [
    "a toolset",
    (tools) => {
      const shared = toolset(tools);
      return () => shared.call("quick", { cents: 5 });
    },
  ],
])("a write may wait for %s that is waiting for its turn", async (_kind, share) => {
  const account = new Account();
  const shared = share([account]);
  const entered = gate();
  account.during = async () => {
    entered.open();
    await sleep(50);
    await shared();
  };
  const beside = () => entered.opened.then(shared);
  const { ok } = await run(parallel([step("refund 70", { tools: [account] }), beside]), { model: model() });
  expect([ok, account.balance < 30]).toEqual([true, true]);
});

test.each([
  ["invalid_tool_output", async () => {}],
  ["handoff", async () => handoff("Look at this.")],
])("after a write ends in %s, those that wait for it do not start", async (stopReason, during) => {
  const account = new Account();
  account.during = during;
  const result = await together(account, ["undeclared 13", "quick 50"]);
  expect([result.stopReason, account.balance > 50]).toEqual([stopReason, true]);
});

test("a durable run is suspended though a write is queued behind the one whose inner call needs approval", async () => {
  const [account, other] = [new Account(), new Account()];
  account.during = () => step("refund 99", { tools: [other] });
  const durably = { id: "r", journal: memoryJournal().process(), budget: { time: "30s" } };
  const { stopReason, pending } = await together(account, ["refund 70", "quick 5"], durably);
  expect([stopReason, pending]).toMatchObject(["needs_approval", [{ arguments: { cents: 99 } }]]);
});
