import { agent, conversation, defineTool, killSwitch, run, runs, step, tool, toolset } from "proviso";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { bank } from "./bank.ts";

/** A call of `wire` that waits in a run or in a chat, both with the id "r". */
function waiting(kind) {
  const all = bank();
  const emergency = killSwitch();
  const options = { ...all.options, policy: { killSwitch: emergency } };
  const chat = conversation({ id: "r", tools: all.tools });
  const durable = () => run(step("Do wire.", { tools: all.tools }), { ...options, id: "r" });
  return {
    ...all,
    emergency,
    stored: runs(all.journal),
    start: kind === "run" ? durable : () => run(chat.send("Do wire."), options),
    goOn: kind === "run" ? durable : () => run(chat.resume(), options),
  };
}

const reasonOf = (pending) =>
  pending.then(
    () => "none",
    (error) => error.stopReason,
  );

describe.each(["run", "chat"])("in a %s", (kind) => {
  test.each(["remove", "prune"])(
    "an approval that comes again after %s does not pay the next call",
    async (how) => {
      const { made, stored, start, goOn } = waiting(kind);
      const [first] = (await start()).pending;
      await stored.approve("r", first.id);
      await goOn();
      await (how === "remove"
        ? stored.remove("r")
        : new Promise((wake) => setTimeout(wake, 5)).then(() =>
            stored.prune({ olderThan: 1, conversations: true }),
          ));
      expect(await reasonOf(stored.approve("r", first.id))).toBe("not_found");
      await start();
      expect(await reasonOf(stored.approve("r", first.id))).toBe("not_found");
      expect([(await goOn()).stopReason, made]).toEqual(["needs_approval", ["wire"]]);
    },
  );

  test("an approval waits out the kill switch, and its call then runs once", async () => {
    const { made, stored, start, goOn, emergency } = waiting(kind);
    const [{ id }] = (await start()).pending;
    emergency.stopWrites();
    await stored.approve("r", id);
    for (const _ of [1, 2])
      expect(await goOn()).toMatchObject({
        stopReason: "needs_approval",
        pending: [{ id }],
        error: { message: expect.stringContaining("kill switch") },
      });
    expect([(await stored.show("r")).pending, made]).toMatchObject([[{ id }], []]);
    emergency.reset();
    expect([(await goOn()).value, made]).toEqual(["Receipt 1.", ["wire"]]);
  });

  test("a call that the kill switch keeps waiting can still be denied", async () => {
    const { made, stored, start, goOn, emergency } = waiting(kind);
    await start();
    await stored.approve("r");
    emergency.stopWrites();
    await goOn();
    await stored.deny("r");
    emergency.reset();
    expect([(await goOn()).value, made]).toEqual([expect.stringContaining("was not approved"), []]);
  });

  test("a second approval changes nothing, a late denial is already_decided, and an unknown call is not_found", async () => {
    const { made, stored, start, goOn } = waiting(kind);
    const [{ id }] = (await start()).pending;
    await stored.approve("r", id, { by: "ada" });
    for (const _ of ["before it runs", "after"]) {
      expect(await stored.approve("r", id)).toMatchObject({ id, name: "wire" });
      await expect(stored.deny("r", id)).rejects.toMatchObject({
        stopReason: "already_decided",
        message: expect.stringContaining("already approved by ada"),
      });
      expect(await reasonOf(stored.approve("r", "call-99"))).toBe("not_found");
      await goOn();
    }
    expect(made).toEqual(["wire"]);
  });
});

test("a chat's approve that meets the kill switch can be sent again", async () => {
  const { made, tools, options } = bank();
  const emergency = killSwitch();
  const chat = conversation({ id: "c", tools });
  const go = (work) => run(work, { ...options, policy: { killSwitch: emergency } });
  const [{ id }] = (await go(chat.send("Do wire."))).pending;
  emergency.stopWrites();
  expect((await go(chat.approve(id))).stopReason).toBe("needs_approval");
  emergency.reset();
  for (const _ of [1, 2]) expect((await go(chat.approve(id))).value).toBe("Receipt 1.");
  expect(made).toEqual(["wire"]);
});

test("a run's call that waits again with other arguments has another id", async () => {
  const { options, journal } = bank();
  const wire = (cents) => [
    defineTool({
      name: "wire",
      approval: true,
      input: z.object({ cents: z.number().default(cents) }),
      run: () => "Sent.",
    }),
  ];
  const resume = (cents) => run(step("Do wire.", { tools: wire(cents) }), { ...options, id: "r" });
  const [first] = (await resume(5)).pending;
  await runs(journal).approve("r", first.id);
  const [second] = (await resume(500)).pending;
  await runs(journal).approve("r", first.id);
  expect((await resume(500)).pending).toMatchObject([{ id: second.id, arguments: { cents: 500 } }]);
});

class Clerk {
  constructor(private readonly tools: object[]) {}

  /** Have the wires sent. */
  @tool
  @agent
  async delegate(): Promise<string> {
    return step("Do wire, wire, wire.", { tools: this.tools });
  }
}

test("each of a sub-agent's identical calls needs an approval of its own, and goes on with the chat's model", async () => {
  const { made, tools, model, journal } = bank();
  const chat = conversation({ id: "c", tools: [new Clerk(tools)], model, journal });
  let result = await run(chat.send("Do delegate."));
  for (const count of [1, 2, 3]) {
    result = await run(chat.approve(result.pending[0].id));
    expect(made).toHaveLength(count);
  }
  expect(result.stopReason).toBe("done");
});

test("a call with a key that the kill switch refuses runs when it is repeated", async () => {
  const { made, tools, journal } = bank();
  const emergency = killSwitch();
  const call = () =>
    toolset(tools).call(
      "pay",
      {},
      { conversation: "c", key: "k", journal, policy: { killSwitch: emergency } },
    );
  emergency.stopWrites();
  expect((await call()).ok).toBe(false);
  emergency.reset();
  expect([(await call()).ok, made]).toEqual([true, ["pay"]]);
});

test("a step's own check obeys onViolation", async () => {
  const ensure = [[() => false, "Never.", { onViolation: "stop" }]];
  const { options, model } = bank();
  expect((await run(step("Say hello.", { ensure }), options)).stopReason).toBe("invalid_tool_output");
  expect(model.requests).toHaveLength(1);
});

test("a kill switch that is given as the whole policy is refused with the right form", async () => {
  const { error } = await run(step("Hi."), { ...bank().options, policy: killSwitch() });
  expect(error.message).toContain("{ killSwitch }");
});
