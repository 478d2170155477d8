import { setImmediate as tick } from "node:timers/promises";
import { each, parallel, pipe, retry, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { calls, resultsOf, spyTool } from "../../test/scripted-api.ts";

test("200 concurrent runs of one call never see each other's settings, mocks or budgets", async () => {
  let pauses = 0;
  const pause = async () => {
    for (let ticks = (pauses++ * 7) % 4; ticks > 0; ticks--) await tick();
  };
  const [mocked, asked] = [step("Mocked.", { label: "mocked" }), step("Asked.")];
  const look = spyTool(
    "look",
    { effect: "read" },
    async () => (await pause()) ?? `${await mocked} ${await asked}`,
  );
  const job = retry(
    pipe(
      parallel([step("Look.", { tools: [look.tool] }), async () => (await pause()) ?? asked]),
      each(task("keep", String)),
    ),
  );

  const results = await Promise.all(
    Array.from({ length: 200 }, (_, id) => {
      const reply = async ({ messages, tools }) =>
        (await pause()) ??
        (tools.length === 0 ? `model${id}` : (resultsOf({ messages })[0] ?? calls("look")));
      return run(job, {
        model: scriptedModel(reply),
        mocks: { mocked: `mock${id}` },
        budget: { toolCalls: id % 3 === 0 ? 0 : 1 },
      });
    }),
  );
  expect(
    results.map(({ value, stopReason, usage }) => (value ? [...value, usage.requests] : stopReason)),
  ).toEqual(
    results.map((_, id) => (id % 3 === 0 ? "budget_exceeded" : [`mock${id} model${id}`, `model${id}`, 3])),
  );
});
