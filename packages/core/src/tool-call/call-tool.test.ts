import { setTimeout as sleep } from "node:timers/promises";
import { called, currentCall, defineTool, ensure, require, tool, toolset } from "proviso";
import { expect, test } from "vitest";
import { shapeOf } from "../schema/schema.ts";

class Account {
  balance = 100;

  @tool({ effect: "write" })
  @require(function (cents) {
    return cents <= this.balance;
  }, "Too much.")
  async withdraw(cents: number): Promise<void> {
    await new Promise(setImmediate);
    this.balance -= cents;
  }

  @tool({ effect: "write" })
  @require(called("owner"), "Call owner first.")
  close(): void {}

  @tool({ effect: "read" })
  owner(): { name: string } {
    const row = { name: "Shop", passwordHash: "secret" };
    return row;
  }

  @tool({ effect: "read" })
  @ensure((rate) => rate > 0, "The rate is wrong.", { onViolation: "read-only" })
  rate(): number {
    return -1;
  }

  @tool({ effect: "write", onInvalidResult: "stop" })
  sync(): { id: string } {
    return JSON.parse('{"id":42}');
  }
}

test("two concurrent writes cannot both pass a balance check", async () => {
  const account = new Account();
  const tools = toolset(account);
  const results = await Promise.all([70, 70].map((cents) => tools.call("withdraw", { cents })));
  expect([results.map(({ ok }) => ok), account.balance]).toEqual([[true, false], 30]);
});

test("called() demands an earlier success, under a prefix too", async () => {
  const tools = toolset(new Account(), { prefix: "bank_" });
  await tools.call("bank_owner", { wrong: 1 });
  expect((await tools.call("bank_close")).text).toContain("Call owner first.");
  await tools.call("bank_owner");
  expect((await tools.call("bank_close")).ok).toBe(true);
});

test("the model sees only what the return type declares", async () => {
  expect((await toolset(new Account()).call("owner")).text).toBe('{"name":"Shop"}');
});

test('after a "read-only" violation, reads run and writes do not', async () => {
  const account = new Account();
  const tools = toolset(account);
  expect((await tools.call("rate")).text).toBe(
    "The result of rate is withheld. Postcondition failed: The rate is wrong.",
  );
  expect((await tools.call("withdraw", { cents: 1 })).text).toContain("only reads are allowed");
  expect([(await tools.call("owner")).ok, account.balance]).toEqual([true, 100]);
});

test("a write's result that breaks its type is withheld, and the model is told that it ran", async () => {
  const { text, stopReason } = await toolset(new Account()).call("sync");
  expect(text).toMatch(/id: expected string\nThe action did run/);
  expect(stopReason).toBe("invalid_tool_output");
});

test("a tool past its timeout is signalled, and its outcome is called unknown", async () => {
  let signal: AbortSignal;
  const run = () => {
    signal = currentCall().signal;
    return new Promise(() => {});
  };
  const tools = toolset(defineTool({ name: "hang", timeout: 50, run }));
  // Loads the validator, so that the timeout is spent in the body.
  await toolset(defineTool({ name: "warm", run: () => 1 })).call("warm");
  expect((await tools.call("hang")).text).toContain("did not finish within 50ms. Its outcome is unknown");
  expect(signal.aborted).toBe(true);
});

test("the time that a validator takes to load is not the tool's", async () => {
  const input = { type: "object", properties: {} };
  const shape = shapeOf(input);
  const loaded = sleep(60, shape.prepare());
  shape.prepare = () => loaded;
  const tools = toolset(defineTool({ name: "ping", input, timeout: 20, run: () => "pong" }));
  expect((await tools.call("ping")).text).toBe("pong");
});
