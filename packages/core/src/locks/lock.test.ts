import { setTimeout as sleep } from "node:timers/promises";
import { defineTool, require, run, step, task, tool, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { defer, type Observable } from "rxjs";
import { expect, test, vi } from "vitest";
import { calls, gate, never, resultsOf, spyTool } from "../../test/scripted-api.ts";

const play = (tools, call, options) =>
  run(step("Go.", { tools }), { model: scriptedModel([calls(call), "Done."]), ...options });
const call = (tool, name, options) => toolset(tool).call(name, {}, options);

class Bank {
  constructor(readonly balances: Record<string, number>) {}

  @tool({ effect: "write", lock: (account) => `account:${account}` })
  @require(async function (account, cents) {
    const left = this.balances[account];
    await sleep(1);
    return cents <= left || "Too little is left.";
  })
  async pay(account: string, cents: number): Promise<void> {
    await sleep(1);
    this.balances[account] -= cents;
  }

  @tool({ effect: "write", lock: (account) => `account:${account}` })
  async payThrice(account: string, cents: number): Promise<void> {
    await Promise.allSettled([this.pay(account, cents), this.pay(account, cents), this.pay(account, cents)]);
  }

  @tool({ effect: "write", lock: (from, to) => [`account:${from}`, `account:${to}`] })
  async move(from: string, to: string): Promise<void> {
    await this.pay(from, 1);
    await this.pay(to, -1);
  }

  @tool({ effect: "write", lock: (account) => `account:${account}` })
  close(account: string): string {
    return account;
  }
}

test("no path overdraws: runs, instances, toolsets, defined tools, tasks and direct calls", async () => {
  const balances = { a: 100 };
  const args = { account: "a", cents: 30 };
  const viaBody = defineTool({ name: "pay", run: () => new Bank(balances).pay("a", 30) });
  const paths = [
    () => play([new Bank(balances)], ["pay", args]),
    () => toolset(new Bank(balances)).call("pay", args),
    () => play([viaBody], "pay"),
    () => run(task("pay", () => new Bank(balances).pay("a", 30), { effect: "write" })),
    () => new Bank(balances).pay("a", 30),
  ];
  await Promise.allSettled([...paths, ...paths, ...paths].map((path) => path()));
  expect(balances.a).toBe(10);
});

test("other keys overlap", async () => {
  const [a, b] = [gate(), gate()];
  const meet = (lock, own, other) =>
    spyTool("meet", { lock }, () => Promise.all([own.open(), other.opened])).tool;
  expect(await Promise.all([call(meet("a", a, b), "meet"), call(meet("b", b, a), "meet")])).toMatchObject([
    { ok: true },
    { ok: true },
  ]);
});

test("a call may take a key that it holds, and those inside it still take turns", async () => {
  const balances = { a: 100 };
  await toolset(new Bank(balances)).call("payThrice", { account: "a", cents: 40 });
  await new Bank(balances).payThrice("a", 15);
  expect(balances.a).toBe(5);
});

test("calls that need the same two keys do not wait for each other", async () => {
  const bank = new Bank({ a: 10, b: 10 });
  await Promise.all([bank.move("a", "b"), bank.move("b", "a"), bank.move("a", "b")]);
  expect(bank.balances).toEqual({ a: 9, b: 11 });
});

test("two calls that wait for each other end in an error", async () => {
  const held = [gate(), gate()];
  const crossing = (at, own, other) =>
    spyTool("outer", { lock: own }, async () => {
      held[at].open();
      await held[1 - at].opened;
      return (await call(spyTool("inner", { lock: other }).tool, "inner")).text;
    }).tool;
  const results = await Promise.all([
    call(crossing(0, "x", "y"), "outer"),
    call(crossing(1, "y", "x"), "outer"),
  ]);
  expect(results.map(({ text }) => text).sort()).toEqual([
    "inner did not run: it and another call each hold a lock that the other waits for.",
    "ok",
  ]);
});

test("a wait has a limit and takes a signal, and a body that timed out keeps its lock until it ends", async () => {
  const [started, finish] = [gate(), gate()];
  const slow = spyTool("slow", { lock: "w", timeout: 50 }, () =>
    Promise.all([started.open(), finish.opened]),
  );
  const next = spyTool("next", { lock: "w" });
  expect((await call(slow.tool, "slow")).text).toContain("did not finish within");
  const late = await play([next.tool], "next", { limits: { maxLockWaitMs: 20 } });
  expect(resultsOf(late)[0]).toContain("other calls kept its lock for more than 20 ms");
  expect(await call(next.tool, "next", { signal: AbortSignal.timeout(20) })).toMatchObject({
    stopReason: "aborted",
  });
  expect(next.body).not.toHaveBeenCalled();
  finish.open();
  expect((await call(next.tool, "next")).ok).toBe(true);
});

test("a wait for approval holds no lock, and the preconditions are checked again under it", async () => {
  let balance = 100;
  const pay = (approval) =>
    defineTool({
      name: "pay",
      lock: "p",
      approval,
      require: [async () => balance >= 60 || "Too little."],
      run: async () => (balance -= 60),
    });
  const approve = async () => (await call(pay(false), "pay")).ok;
  expect((await call(pay(true), "pay", { approve })).text).toContain("Too little.");
  expect(balance).toBe(40);
});

test("a sync method stays sync, and says so if it would have to wait", async () => {
  const bank = new Bank({ s: 10 });
  expect(bank.close("s")).toBe("s");
  const paying = bank.pay("s", 1);
  expect(() => bank.close("s")).toThrow("Bank.close is not async, so it cannot wait for its lock");
  await paying;
  expect(bank.close("s")).toBe("s");
});

test.each([() => undefined, async () => "k", () => [], () => Number.NaN])(
  "a key that is none is an error: %s",
  async (lock) => {
    const { tool, body } = spyTool("a", { lock });
    expect((await play([tool], "a")).error.message).toContain("must give text, a number or a list");
    expect(body).not.toHaveBeenCalled();
  },
);

const storeWith = (acquire) => ({
  acquire: vi.fn(acquire),
  release: vi.fn(async () => {}),
  read: never,
  append: never,
  list: never,
  remove: never,
});

test("with a store, the body waits for the lease, which is then given up", async () => {
  let refusals = 2;
  const locks = storeWith(async () => refusals-- <= 0);
  const { tool } = spyTool("a", { lock: "l" }, () => refusals);
  expect(resultsOf(await play([tool], "a", { locks }))).toEqual(["-1"]);
  await vi.waitFor(() =>
    expect(locks.release).toHaveBeenCalledWith(...locks.acquire.mock.calls[0].slice(0, 2)),
  );
});

test("a store that fails keeps the body from running", async () => {
  const { tool, body } = spyTool("a", { lock: "f" });
  const { error } = await play([tool], "a", { locks: storeWith(() => Promise.reject(new Error("refused"))) });
  expect([error.stopReason, error.message]).toEqual(["journal_error", "The store of locks failed: refused"]);
  expect(body).not.toHaveBeenCalled();
  expect((await call(tool, "a")).ok).toBe(true);
});

test("a lease that lapses before the body refuses it, and during it is a warning", async () => {
  const now = vi.spyOn(performance, "now");
  const stall = () => !!now.mockReturnValue(performance.now() + 5000);
  const locks = storeWith(async () => true);
  const early = spyTool("a", { lock: "e", require: [stall] });
  expect(resultsOf(await play([early.tool], "a", { locks }))[0]).toContain("it lost its lock");
  const { trace } = await play([spyTool("a", { lock: "e" }, stall).tool], "a", { locks });
  class Slow {
    @tool({ lock: "e" })
    @require(stall)
    async pay(): Promise<void> {}
  }
  expect((await run(() => new Slow().pay(), { locks })).error.message).toContain("it lost its lock");
  now.mockRestore();
  expect(trace.events.find(({ type }) => type === "warning").message).toContain("may have overlapped it");
});

test("a direct call that would do its work after its lock is released is an error", async () => {
  const paid = vi.fn(async () => "paid");
  class Till {
    @tool({ lock: "till" })
    pay(): Observable<string> {
      return defer(paid);
    }
  }
  expect(() => new Till().pay()).toThrow("Till.pay gives an Observable");
  expect(paid).not.toHaveBeenCalled();
  expect((await call(new Till(), "pay")).text).toBe("paid");
});

test("a store that never answers a release does not keep the key from this process", async () => {
  const locks = { ...storeWith(async () => true), release: never };
  const { tool } = spyTool("a", { lock: "h" });
  await call(tool, "a", { locks });
  expect((await call(tool, "a", { locks })).ok).toBe(true);
});
