import {
  agent,
  ContractViolation,
  called,
  caller,
  defineTool,
  ensure,
  ensureChange,
  fallback,
  invariant,
  killSwitch,
  parallel,
  plan,
  require,
  resolve,
  run,
  step,
  ToolError,
  task,
  tool,
  toolset,
  withCaller,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { describe, expect, test } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, never, resultsOf, spyTool } from "../../test/scripted-api.ts";

const play = (tools, replies, options) =>
  run(step("Go.", { tools }), { model: scriptedModel([...replies, "Done."]), ...options });
const eventsOf = (result, type) => result.trace.events.filter((event) => event.type === type);
const object = (properties) => ({ type: "object", properties });

@invariant((wallet) => wallet.balance >= 0 || `The balance is ${wallet.balance}.`)
class Wallet {
  balance = 100;
  fee = 0;

  @tool({ effect: "write" })
  @require(function (cents) {
    return cents <= this.balance || `Only ${this.balance} is left.`;
  })
  @ensureChange(function (cents) {
    const before = this.balance;
    return () => this.balance === before - cents;
  }, "The balance fell by another amount.")
  pay(cents: number): number {
    this.balance -= cents + this.fee;
    return this.balance;
  }

  @tool({ effect: "write" })
  adjust(cents: number): void {
    this.balance += cents;
  }

  @tool({ effect: "read" })
  look(): number {
    return this.balance;
  }
}

describe("a contract with no message", () => {
  test("fails with its predicate's text, for a model and for code", async () => {
    expect((await toolset(new Wallet()).call("pay", { cents: 500 })).text).toBe(
      "Precondition failed, so pay did not run: Only 100 is left.",
    );
    expect(() => new Wallet().pay(500)).toThrow("Only 100 is left.");
    expect(new Wallet().pay(30)).toBe(70);
  });

  test.each([false, "", 1, {}, undefined])("passes only on true, not on %o", async (answer) => {
    const tools = toolset(defineTool({ name: "a", require: [async () => answer], run: () => 1 }));
    expect((await tools.call("a")).text).toContain("A precondition failed.");
  });

  test("differs from one with a message, where text is truthy", async () => {
    const tools = toolset(defineTool({ name: "a", require: [[() => "yes", "No."]], run: () => 1 }));
    expect((await tools.call("a")).ok).toBe(true);
    expect(() => require(() => true, undefined)).toThrow("the message must be");
  });

  test("corrects a step's value", async () => {
    const model = scriptedModel(["long answer", "ok"]);
    const short = step("Go.", { ensure: [(text) => text.length < 5 || `${text.length} is too long.`] });
    expect(await resolve(short, { model })).toBe("ok");
    expect(JSON.stringify(model.requests[1].messages)).toContain("11 is too long.");
  });
});

describe("a predicate that throws", () => {
  const owning = (error) =>
    defineTool({
      name: "refund",
      require: [[() => Promise.reject(error), "That order is not yours."]],
      run: () => 1,
    });

  test("says that the rule could not be checked, and keeps the error for the trace", async () => {
    const result = await play([owning(new Error("connect to db-7 refused"))], [calls("refund")]);
    expect(resultsOf(result)).toEqual([
      "refund did not run. A precondition could not be checked, because of an error. It may work later.",
    ]);
    expect(eventsOf(result, "violation")[0].error).toBe("connect to db-7 refused");
  });

  test("keeps a ToolError's words, and a fatal one ends the run", async () => {
    const result = await play(
      [owning(new ToolError("No such order.", { hint: "List them." }))],
      [calls("refund")],
    );
    expect(resultsOf(result)[0]).toContain("No such order.\nList them.");
    const fatal = await play([owning(new ToolError("Locked out.", { fatal: true }))], [calls("refund")]);
    expect(fatal.stopReason).toBe("tool_error");
  });
});

describe("ensureChange and invariant", () => {
  test("see the state before the call, for a model and for code", async () => {
    const wallet = Object.assign(new Wallet(), { fee: 1 });
    expect((await toolset(wallet).call("pay", { cents: 10 })).text).toContain(
      "The balance fell by another amount.",
    );
    expect(() => wallet.pay(10)).toThrow("The balance fell by another amount.");
  });

  test("an invariant holds for each write and no read, and a subclass's for what it inherits", async () => {
    @invariant(function () {
      return this.balance <= 150;
    }, "Too rich.")
    class Small extends Wallet {}
    const tools = toolset(new Wallet());
    expect((await tools.call("adjust", { cents: -101 })).text).toContain("The balance is -1.");
    expect((await tools.call("look")).value).toBe(-1);
    expect(() => new Small().adjust(51)).toThrow("Too rich.");
    expect(() => new Small().adjust(-101)).toThrow("The balance is -1.");
    expect(() => new Wallet().adjust(51)).not.toThrow();
    expect((await toolset(new Small()).call("adjust", { cents: 51 })).text).toContain("Too rich.");
  });

  test("a body does not run if the state before it cannot be seen", async () => {
    const { tool: blind, body } = spyTool("blind", {
      ensureChange: [() => Promise.reject(new Error("down"))],
    });
    expect((await toolset(blind).call("blind")).text).toContain(
      "blind did not run. A postcondition could not be checked",
    );
    expect(body).not.toHaveBeenCalled();
  });

  test("parallel steps do not come between the two looks", async () => {
    let total = 0;
    const add = defineTool({
      name: "add",
      ensureChange: [
        async () => {
          const before = total;
          return () => total === before + 1;
        },
      ],
      run: async () => ++total,
    });
    const one = () => step("Add.", { tools: [add], model: scriptedModel([calls("add"), "Done."]) });
    expect(eventsOf(await run(parallel([one(), one(), one()])), "violation")).toEqual([]);
  });

  test("a plan shows them", async () => {
    const drawn = String(await plan(step("Go.", { tools: [new Wallet()] }), { model: scriptedModel([]) }));
    expect(drawn).toContain("ensure: The balance fell by another amount. [change]");
    expect(drawn).toContain("[invariant]");
  });
});

describe("synchronous code", () => {
  test.each([
    ["plain runs", () => ({})],
    ["durable runs", (at) => ({ id: `r${at}`, journal: memoryJournal().process() })],
  ])("has no race between %s", async (_name, optionsFor) => {
    const wallet = new Wallet();
    const results = await Promise.all(
      Array.from({ length: 8 }, (_, at) => play([wallet], [calls(["pay", { cents: 30 }])], optionsFor(at))),
    );
    expect(wallet.balance).toBe(10);
    expect(results.flatMap((result) => eventsOf(result, "violation")).map(({ kind }) => kind)).toEqual(
      Array(5).fill("require"),
    );
  });

  test("has none across an async approval test", async () => {
    let balance = 100;
    const pay = defineTool({
      name: "pay",
      approval: async () => false,
      require: [() => balance >= 60],
      run: () => (balance -= 60),
    });
    await Promise.all([play([pay], [calls("pay")]), play([pay], [calls("pay")])]);
    expect(balance).toBe(40);
  });
});

describe("called", () => {
  class Desk {
    @tool({ effect: "read" })
    verify(customerId: string, pin: number): { verified: boolean; at: Date } {
      if (pin < 0) throw new Error(`The register of ${customerId} is down.`);
      return { verified: pin === 1234, at: new Date(0) };
    }

    @tool({ effect: "write" })
    @require(
      called("verify", {
        same: { customer: "customerId" },
        result: ({ verified, at }) => verified && at.getTime() === 0,
      }),
    )
    refund(customer: string): string {
      return `refunded ${customer}`;
    }

    @tool({ effect: "write" })
    refundFriend(customer: string): string {
      return this.refund(`${customer}'s friend`);
    }

    @tool({ effect: "write" })
    @require(called("verify", { same: ["custmer"] }), "Verify first.")
    misspelt(customer: string): string {
      return customer;
    }
  }
  const verify = (customerId, pin) => ["verify", { customerId, pin }];

  test.each([
    ["no call", [], false],
    ["a yes", [verify("ann", 1234)], true],
    ["a yes after repair", [verify("ann", "1234")], true],
    ["a no", [verify("ann", 1)], false],
    ["another's yes", [verify("bob", 1234)], false],
    ["a yes, then a no", [verify("ann", 1234), verify("ann", 1)], false],
    ["a no, then a yes", [verify("ann", 1), verify("ann", 1234)], true],
    ["a yes, then another's no", [verify("ann", 1234), verify("bob", 1)], true],
    ["a yes, then a failure", [verify("ann", 1234), verify("ann", -1)], false],
    ["a yes, then a call that was not valid", [verify("ann", 1234), verify("ann", "x")], true],
  ])("after %s", async (_name, earlier, isAllowed) => {
    const result = await play(
      [new Desk()],
      [...earlier, ["refund", { customer: "ann" }]].map((call) => calls(call)),
    );
    expect(resultsOf(result).at(-1)).toMatch(
      isAllowed ? /^refunded ann$/ : /Call verify with the same customer first/,
    );
  });

  test("goes by a method's own arguments when a tool's body calls it", async () => {
    const after = async (verified) =>
      resultsOf(
        await play(
          [new Desk()],
          [calls(verify(verified, 1234)), calls(["refundFriend", { customer: "ann" }])],
        ),
      ).at(-1);
    expect(await after("ann")).toContain("Call verify");
    expect(await after("ann's friend")).toBe("refunded ann's friend");
  });

  test("compares bound arguments", async () => {
    const desk = new Desk();
    const as = async (customerId) => {
      const tools = [
        toolset(desk, { only: ["verify"], bind: { customerId } }),
        toolset(desk, { only: ["refund"], bind: { customer: "ann" } }),
      ];
      return resultsOf(await play(tools, [calls(["verify", { pin: 1234 }]), calls("refund")])).at(-1);
    };
    expect(await as("ann")).toBe("refunded ann");
    expect(await as("bob")).toContain("did not run");
  });

  test("an argument that the tool lacks is an error, and a tool that nobody has is a warning", async () => {
    const { error } = await play([new Desk()], [calls(["misspelt", { customer: "ann" }])]);
    expect(error.message).toContain('the call has no argument "custmer". It has: customer.');
    const stray = defineTool({ name: "pay", require: [called("verfy")], run: () => 1 });
    expect(eventsOf(await play([stray, spyTool("verify").tool], []), "warning")).toMatchObject([
      { message: expect.stringMatching(/called\("verfy"\).*The nearest is verify/) },
    ]);
    expect(eventsOf(await play([new Desk()], []), "warning")).toEqual([]);
  });
});

describe("a contract that is not enforced", () => {
  class Trial {
    @tool({ effect: "write" })
    @require((cents) => cents < 10, "Keep it under 10.", { enforce: false })
    @require(() => Promise.reject(new Error("down")), { enforce: false })
    @ensure(() => "Never right.", { enforce: false, onViolation: "stop" })
    @ensureChange(() => () => "Never the same.", { enforce: false })
    pay(cents: number): number {
      return cents;
    }
  }

  test("is recorded, and changes nothing else", async () => {
    const result = await play([new Trial()], [calls(["pay", { cents: 50 }])]);
    expect([result.stopReason, resultsOf(result)]).toEqual(["done", ["50"]]);
    expect(eventsOf(result, "violation").map(({ enforced }) => enforced)).toEqual([
      false,
      false,
      false,
      false,
    ]);
    expect(result.trace.tree()).toContain("(not enforced)");
    expect(toolset(new Trial()).specs()[0].description).toBe("");
  });

  test("leaves a direct call as it was, sync too", async () => {
    const result = await run(() => new Trial().pay(50) + 1);
    expect(result.value).toBe(51);
    expect(eventsOf(result, "violation")[0]).toMatchObject({
      method: "Trial.pay",
      message: "Keep it under 10.",
    });
  });
});

describe("a method that a run's own code calls", () => {
  class Billing {
    charges = 0;

    @tool({ effect: "write", approval: true, maxCalls: 1 })
    @require(() => caller()?.id !== "banned" || "Not for you.")
    @ensure((cents) => cents < 100, "The bank took too much.", { onViolation: "stop" })
    @ensure((cents) => cents < 50, "The bank took a lot.", { onViolation: "read-only" })
    charge(cents: number): number {
      this.charges++;
      return cents;
    }

    @tool({ effect: "write" })
    checkout(cents: number): number {
      return this.charge(cents);
    }

    @tool({ effect: "write" })
    hopeful(cents: number): string {
      try {
        this.charge(cents);
      } catch {}
      return "Fine.";
    }

    @agent
    async settle(): Promise<number> {
      return this.charge(1);
    }
  }
  const twice = (name, cents) => [calls([name, { cents }]), calls([name, { cents }])];

  test("is not held to approval, deny or maxCalls", async () => {
    const billing = new Billing();
    expect((await play([billing], twice("checkout", 1), { policy: { deny: ["charge"] } })).stopReason).toBe(
      "done",
    );
    expect(billing.charges).toBe(2);
  });

  test("is held to one contract with ordinary code", async () => {
    const result = await play([new Billing()], twice("checkout", 1), { caller: { id: "banned" } });
    expect(eventsOf(result, "violation")[0]).toMatchObject({
      method: "Billing.charge",
      message: "Not for you.",
    });
    expect(() => withCaller({ id: "banned" }, () => new Billing().charge(1))).toThrow(ContractViolation);
  });

  test.each(["checkout", "hopeful"])('stops the run on a "stop" postcondition, from %s', async (name) => {
    const billing = new Billing();
    const result = await play([billing], twice(name, 100));
    expect([result.stopReason, billing.charges]).toEqual(["invalid_tool_output", 1]);
    expect(eventsOf(result, "violation")).toMatchObject([{ kind: "ensure", method: "Billing.charge" }]);
  });

  test("stops it from a function that catches the error too", async () => {
    const billing = new Billing();
    const result = await run(() => [billing.hopeful(100), billing.hopeful(1)]);
    expect([result.stopReason, billing.charges]).toEqual(["invalid_tool_output", 1]);
  });

  test('degrades it on a "read-only" one, and the model is told that it ran', async () => {
    const billing = new Billing();
    const result = await play([billing], twice("checkout", 50));
    expect([result.degraded, billing.charges]).toEqual([true, 1]);
    expect(resultsOf(result)[0]).toContain("Before it failed it ran Billing.charge");
  });

  test("is refused under readOnly and the kill switch", async () => {
    const stopped = killSwitch();
    stopped.stopWrites();
    for (const policy of [{ readOnly: true }, { killSwitch: stopped }]) {
      const billing = new Billing();
      const { error } = await run(() => billing.settle(), { policy });
      expect([error.message, billing.charges]).toEqual([
        expect.stringContaining("Billing.charge did not run"),
        0,
      ]);
    }
  });

  test("is warned of where a resume would repeat it", async () => {
    const billing = new Billing();
    const warnings = async (work) =>
      eventsOf(await run(work, { id: "r", journal: memoryJournal().process() }), "warning").map(
        ({ message }) => message,
      );
    expect(await warnings(() => billing.settle())).toEqual([expect.stringContaining("Call it in a task")]);
    expect(await warnings(task("charge", () => billing.charge(1), { effect: "write" }))).toEqual([]);
  });
});

test.each([
  ["stop", { stopReason: "invalid_tool_output" }],
  ["read-only", { stopReason: "done", degraded: true }],
])("a postcondition that times out has not passed: %s", async (onViolation, outcome) => {
  const slow = spyTool("slow", { timeout: 200, ensure: [[never, "Unsure.", { onViolation }]] });
  const next = spyTool("next", { effect: "write" });
  expect(await play([slow.tool, next.tool], [calls("slow", "next")])).toMatchObject(outcome);
  expect(next.body).not.toHaveBeenCalled();
});

test('a result of the wrong type does not get past a "stop" postcondition', async () => {
  const wrong = spyTool(
    "wrong",
    { output: { type: "number" }, ensure: [[(n) => n > 0, "No.", { onViolation: "stop" }]] },
    async () => "x",
  );
  expect((await play([wrong.tool], [calls("wrong")])).stopReason).toBe("invalid_tool_output");
});

test("whatever checks do to the arguments, the next check, the approver and the body get what was sent", async () => {
  const seen = [];
  const meddle = (answer) => (input) => {
    seen.push(JSON.stringify(input));
    input.ids.pop();
    input.ids.unshift("x");
    input.more = 1;
    return answer;
  };
  const tool = defineTool({
    name: "remove",
    input: object({ ids: { type: "array", items: { type: "string" } } }),
    lock: meddle("k"),
    require: [meddle(true), async (input) => meddle(true)(input)],
    approval: meddle(true),
    ensureChange: [meddle(() => true)],
    run: meddle("ok"),
  });
  const approve = (request) => meddle(true)(request.arguments);
  expect((await toolset(tool).call("remove", { ids: ["a", "b"] }, { approve })).ok).toBe(true);
  expect(seen).toEqual(Array(10).fill('{"ids":["a","b"]}'));
});

test("a fallback does not repeat a write under a prefix, but may use another service", async () => {
  const attempt = async (second) => {
    const wallet = new Wallet();
    const other = second(wallet);
    const first = step("Pay.", {
      tools: [wallet],
      model: scriptedModel([calls(["pay", { cents: 10 }])]),
      maxTurns: 1,
    });
    const tools = [toolset(other, { prefix: "b_" })];
    const { ok } = await run(
      fallback(
        first,
        step("Pay.", { tools, model: scriptedModel([calls(["b_pay", { cents: 10 }]), "Done."]) }),
      ),
    );
    return [ok, wallet.balance, other.balance];
  };
  expect(await attempt((same) => same)).toEqual([false, 90, 90]);
  expect(await attempt(() => new Wallet())).toEqual([true, 90, 90]);
});
