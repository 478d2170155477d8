import { loop, mock, pipe, plan, retry, run, step } from "proviso";
import { expect, test } from "vitest";
import { API_KEY } from "../../../anthropic/test/stand-in.ts";
import { api, spyTool } from "../../test/scripted-api.ts";

test("a plan shows the stages and their worst case, and runs nothing", async () => {
  const { model, requests } = await api([]);
  const job = pipe(
    mock(step("Read."), "Text."),
    retry(step("Pay.", { tools: [spyTool("pay", { effect: "write" }).tool], maxTurns: 2 }), { attempts: 2 }),
    loop("List.", { until: () => true, maxTurns: 1, maxIterations: 5 }),
  );
  const planned = await plan(job, { model });
  expect(planned).toMatchObject({ maxModelRequests: 2 * 2 * 3 + 5 * 3, problems: [] });
  expect(planned.root.stages.map(({ kind }) => kind)).toEqual(["mock", "retry", "loop"]);
  expect(String(planned)).toContain("tool pay (write)");
  expect(JSON.stringify(planned)).not.toContain(API_KEY);
  expect(requests).toEqual([]);
});

test("a function hides the number of requests", async () => {
  expect((await plan(pipe(() => 1))).maxModelRequests).toBeNull();
});

test.each([
  ["is not a model", step("Go.", { model: "claude" })],
  ["prefix", step("Go.", { tools: [spyTool("pay").tool, spyTool("pay").tool] })],
  ["gives text", mock(step("Go."), 1 as never)],
])("a late stage's problem (%s) stops the run before any request", async (problem, late) => {
  const { model, requests } = await api([]);
  const job = pipe(step("Read."), late);
  expect((await plan(job, { model })).problems).toEqual([expect.stringContaining(problem)]);
  expect((await run(job, { model })).stopReason).toBe("configuration");
  expect(requests).toEqual([]);
});
