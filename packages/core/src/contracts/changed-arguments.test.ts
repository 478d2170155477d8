import { ContractViolation, run, step, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { describe, expect, test, vi } from "vitest";
import { compiled, MODES, warnings } from "../../test/decorator-modes.ts";
import { calls } from "../../test/scripted-api.ts";

const orders = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

const STACKS = orders([
  '@tool({ effect: "write" })',
  "@toCents",
  '@requires((cents: number) => cents <= 300, "Too much.")',
  '@ensure((paid: number, cents: number) => paid === cents, "Another amount was paid.")',
]);

describe.each(MODES)("with %s decorators", (mode) => {
  const { tills, ...services } = compiled(
    mode,
    `
    const toCents = around((method) => function (this: any, dollars: number) { return method.call(this, dollars * 100); });
    const inPlace = around((method) => async function (this: any, order: any) {
      await null;
      order.cents *= 100;
      return method.call(this, order);
    });
    const copied = around((method) => function (this: any, ...args: any[]) { return method.apply(this, JSON.parse(JSON.stringify(args))); });
    const logged = around((method) => function (this: any, ...args: any[]) { return method.apply(this, args); });
    const withTransaction = around((method) => function (this: any, cents: number) { return method.call(this, cents, new Transaction()); });
    class Transaction { commit() {} }
    class Ledger { paid: number[] = []; checks = 0; }
    ${STACKS.map((stack, at) => `class ${mode}Till${at} extends Ledger { ${stack.join(" ")} pay(cents: number): number { this.paid.push(cents); return cents; } }`).join("\n")}
    export const tills = [${STACKS.map((_, at) => `${mode}Till${at}`)}];

    export class Shop extends Ledger {
      balance = 1000;
      @tool @inPlace @requires(({ cents }: any) => cents <= 300, "Too much.")
      async between(order: { cents: number }): Promise<void> { this.paid.push(order.cents); }

      @inPlace @tool @requires(({ cents }: any) => cents <= 300, "Too much.")
      async above(order: { cents: number }): Promise<void> { this.paid.push(order.cents); }

      @tool({ approval: true }) @copied @requires(function (this: any) { return ++this.checks > 0; })
      copy(order: { cents: number }): void { this.paid.push(order.cents); }

      @tool({ approval: (cents: number) => cents > 300 }) @toCents @requires(() => true)
      large(cents: number): void { this.paid.push(cents); }

      @toCents @tool({ approval: true })
      always(cents: number): void { this.paid.push(cents); }

      @tool({ approval: true }) @withTransaction @requires(() => true)
      booked(cents: number, trx?: Transaction): void { if (trx) this.paid.push(cents); }

      @tool @toCents @ensureChange(function (this: any, cents: number) {
        const before = this.balance;
        return () => this.balance === before - cents;
      }, "The balance fell by another amount.")
      spend(cents: number): void { this.balance -= cents; }

      @tool @agent @toCents @requires(function (this: any, cents: number) { this.checks++; return cents <= 300; }, "Too much.")
      async delegated(cents: number): Promise<void> { this.paid.push(cents); }

      @tool @agent @logged @requires(function (this: any) { return ++this.checks > 0; })
      async plain(cents: number): Promise<void> { this.paid.push(cents); }

      @tool @requires(() => true) @logged
      quiet(cents: number): void { this.paid.push(cents); }
    }

    const lowerCase = around((method) => function (this: any, id: string) { return method.call(this, id.toLowerCase()); });
    export class Accounts {
      balance = 100;
      @tool({ lock: (id: string) => id }) @lowerCase @requires(function (this: any) { return this.balance >= 100; }, "Empty.")
      async drain(id: string): Promise<void> { await new Promise((done) => setTimeout(done)); this.balance -= 100; }
    }`,
  );
  const { Shop, Accounts } = services;

  test("the rules hold for what the body gets, in each order that leaves one of Proviso's beneath the change", async () => {
    for (const [at, stack] of STACKS.entries()) {
      if (stack.at(-1) === "@toCents") continue;
      const till = new tills[at]();
      expect((await toolset(till).call("pay", { cents: 5 })).text, stack.join(" ")).toContain("Too much.");
      expect(() => till.pay(5)).toThrow(ContractViolation);
      expect(await toolset(till).call("pay", { cents: 2 }), stack.join(" ")).toMatchObject({
        ok: true,
        value: 200,
      });
      expect([till.pay(3), till.paid]).toEqual([300, [200, 300]]);
    }
  });

  test("a change beneath all of Proviso's decorators is warned of, and a wrapper that changes nothing is not", () => {
    const seen = warnings();
    const beneath = tills.filter((_, at) => STACKS[at].at(-1) === "@toCents");
    for (const Till of [...beneath, Shop]) toolset(new Till());
    expect(seen).toEqual(
      beneath.map(({ name }) =>
        expect.stringMatching(`^${name}.pay has a decorator beneath .* Move that decorator above`),
      ),
    );
  });

  test.each(["between", "above"])("a change in place is seen: %s", async (name) => {
    const shop = new Shop();
    expect((await toolset(shop).call(name, { cents: 5 })).text).toContain("Too much.");
    await expect(shop[name]({ cents: 5 })).rejects.toThrow("Too much.");
    await shop[name]({ cents: 2 });
    expect(shop.paid).toEqual([200]);
  });

  test("a copy of the arguments, or an added transaction, is no change to the approver", async () => {
    const shop = new Shop();
    for (const name of ["copy", "booked"])
      await toolset(shop).call(name, { cents: 5 }, { approve: () => true });
    expect(shop.paid).toEqual([5, 5]);
  });

  test("a body never gets changed arguments that need an approval", async () => {
    const [shop, approve] = [new Shop(), vi.fn(() => true)];
    for (const name of ["large", "always"]) {
      const model = scriptedModel([calls([name, { cents: 5 }]), "Done."]);
      const { error } = await run(step("Pay.", { tools: [shop] }), { model, approve });
      expect(error).toMatchObject({
        stopReason: "configuration",
        message: expect.stringContaining(`Shop.${name} did not run: a decorator changed its arguments`),
      });
    }
    expect((await toolset(shop).call("large", { cents: 2 })).ok).toBe(true);
    expect(shop.paid).toEqual([200]);
  });

  test("@ensureChange goes by the changed arguments", async () => {
    const shop = new Shop();
    shop.spend(1);
    expect([(await toolset(shop).call("spend", { cents: 2 })).ok, shop.balance]).toEqual([true, 700]);
  });

  test("beneath @agent, a change is checked again and an unchanged call is not", async () => {
    const shop = new Shop();
    await expect(shop.delegated(5)).rejects.toThrow("Too much.");
    expect((await toolset(shop).call("delegated", { cents: 5 })).text).toContain("Too much.");
    shop.checks = 0;
    await shop.plain(1);
    await toolset(shop).call("plain", { cents: 2 });
    expect([shop.paid, shop.checks]).toEqual([[1, 2], 2]);
  });

  test("the lock's key is also made from the changed arguments", async () => {
    const accounts = new Accounts();
    await Promise.allSettled([
      accounts.drain("A1"),
      toolset(accounts).call("drain", { id: "a1" }),
      accounts.drain("a1"),
    ]);
    expect(accounts.balance).toBe(0);
  });
});
