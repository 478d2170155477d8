import { cache, each, loop, pipe, plan, resolve, retry, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { memoryJournal } from "../../test/memory-journal.ts";
import { api, spyTool } from "../../test/scripted-api.ts";

const until = (items: unknown[]) => items.length === 2;

test("each iteration sees the items so far and gives one more", async () => {
  const { model, sent } = await api(['{"name":"Ada"}', '{"name":"Grace"}']);
  const names = loop("Name one.", { schema: z.object({ name: z.string() }), until });
  expect(await resolve(names, { model })).toEqual([{ name: "Ada" }, { name: "Grace" }]);
  expect(sent(1)).toContain("Ada");
});

test("the cap ends a loop with its items, and a promise of false is not done", async () => {
  const { model } = await api(["a", "b"]);
  const { error } = await run(loop("More.", { until: async () => false, maxIterations: 2 }), { model });
  expect(error).toMatchObject({ stopReason: "max_iterations", partial: ["a", "b"] });
});

test("R1: a retried loop repeats no iteration's write", async () => {
  const pay = spyTool("pay", { effect: "write" });
  const down = { status: 500 };
  const { model } = await api([pay.reply, "a", pay.reply, down, down, down, "b"]);
  const job = retry(loop("Pay one.", { tools: [pay.tool], until }), { backoff: 0 });
  expect(await resolve(job, { model })).toEqual(["a", "b"]);
  expect(pay.body).toHaveBeenCalledTimes(2);
});

test("a loop needs until, and a cap that is a count", () => {
  expect(() => loop("More.", {} as never)).toThrow("until must be a function");
  expect(() => loop("More.", { until, maxIterations: Number.NaN })).toThrow("maxIterations");
});

const double = task("double", (n: number) => n * 2);

test("over a call, the first round gets the input and each later one the value before it", async () => {
  const grow = loop(double, { until: (rounds) => rounds.at(-1) > 10, maxIterations: 4, label: "grow" });
  expect(await resolve(grow, { input: 3 })).toEqual([6, 12]);
  expect((await run(grow, { input: 0 })).error).toMatchObject({
    stopReason: "max_iterations",
    partial: [0, 0, 0, 0],
  });
  expect(await resolve(grow, { mocks: { grow: [1] } })).toEqual([1]);
});

test("until may change the list that it is shown", async () => {
  const popping = loop(double, { until: (rounds) => rounds.pop() === 8 && rounds.length === 2 });
  const reversing = loop(double, { until: (rounds) => rounds.reverse().join() === "16,8,4,2" });
  expect(await resolve(popping, { input: 1 })).toEqual([2, 4, 8]);
  expect(await resolve(reversing, { input: 1 })).toEqual([2, 4, 8, 16]);
});

test("a plan bounds the rounds, and follows them through the cache", async () => {
  const model = scriptedModel(["a", "b"]);
  const options = { model, input: "start" };
  const job = cache(loop(step("Revise."), { until, maxIterations: 4 }), { store: new Map() });
  const once = (await plan(step("Revise."), options)).maxModelRequests;
  expect((await plan(job, options)).maxModelRequests).toBe(4 * once);
  expect(String(await plan(job, options))).toMatch(/loop \(maxIterations 4\)[\s\S]*cache miss/);
  expect(await resolve(job, options)).toEqual(["a", "b"]);
  expect(String(await plan(job, options))).toContain("cache hit");
  expect(await resolve(job, options)).toEqual(["a", "b"]);
});

test("a list that a round may lengthen leaves the plan with no bound", async () => {
  const job = loop(
    pipe(each(step("Split.")), (parts) => [...parts, ...parts]),
    { until },
  );
  const bounded = loop(each(step("Split.", { schema: z.array(z.string()) })), { until });
  for (const each of [job, bounded])
    expect((await plan(each, { model: scriptedModel([]), input: ["a"] })).maxModelRequests).toBeNull();
});

test("neither a retry nor a resumed run repeats a round's write", async () => {
  for (const isDurable of [false, true]) {
    const paid = [];
    const pay = task("pay", (n: number) => paid.push(n), { effect: "write" });
    const check = vi
      .fn((n: number) => n)
      .mockImplementationOnce((n) => n)
      .mockRejectedValueOnce(new Error("Down."));
    const job = loop(pipe(pay, task("check", check)), { until: (rounds) => rounds.length === 3 });
    const options = { input: 0, ...(isDurable && { id: "a", journal: memoryJournal().process() }) };
    if (isDurable) expect((await run(job, options)).error.message).toBe("Down.");
    expect(await resolve(isDurable ? job : retry(job, { backoff: 0 }), options)).toEqual([1, 2, 3]);
    expect(paid).toEqual([0, 1, 2]);
  }
});

test("a function that was meant as work, and a step's option on a loop over a call, are told the right way", async () => {
  const increment = (n: number) => n + 1;
  const { error } = await run(loop(increment as never, { until }), { model: scriptedModel([]), input: 1 });
  expect(error.message).toContain("loop(pipe(yourFunction), options)");
  expect(await resolve(loop(pipe(increment), { until }), { input: 1 })).toEqual([2, 3]);
  expect(() => loop(double, { until, tools: [] } as never)).toThrow("Give it to the step inside");
});
