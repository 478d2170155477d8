import { branch, cache, each, mock, pipe, plan, resolve, retry, route, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";

const desk = branch("Which desk?", { choices: ["billing", "bug"], label: "desk" });
const billing = step("Answer about money.", { label: "billing", maxTurns: 2 });
const bug = step("Answer about a bug.", { label: "bug", maxTurns: 5 });
const answer = route(desk, { billing, bug }, { label: "answer" });

test("the chosen route is given the route's own input", async () => {
  const model = scriptedModel([{ value: "bug" }, "Fixed."]);
  expect(await resolve(answer, { model, input: "It crashes." })).toBe("Fixed.");
  expect(JSON.stringify(model.requests[1].messages)).toMatch(/about a bug.*It crashes/);
});

test("a function may choose, and a key may be a boolean or a number", async () => {
  const sign = route((n: number) => n < 0, { true: (n) => -n, false: route((n) => n, { 1: () => "one" }) });
  expect(await resolve(each(sign), { input: [-2, 1] })).toEqual([2, "one"]);
});

test("a key with no route is a named stop, even if every object has it", async () => {
  const job = route((key) => key, { a: () => 1 });
  for (const input of ["b", "constructor", undefined])
    expect((await run(job, { input })).error).toMatchObject({
      stopReason: "no_route",
      message: expect.stringContaining("only for a"),
    });
  expect((await run(job, { input: { topic: "a" } })).error.message).toContain("Pick the key out");
  expect((await run(route(() => "b", { default: () => 1 }))).error.message).toContain(
    'give "default" for the rest',
  );
});

test("routes must be a record of work", () => {
  for (const routes of [{}, [billing], billing])
    expect(() => route(desk, routes)).toThrow("a record of calls");
  expect(() => route(desk, { billing, bug: "Fix it." })).toThrow('Route "bug" takes a call');
});

test("a plan draws every route, and is bounded by the chooser and the dearest", async () => {
  const options = { model: scriptedModel([]) };
  const [whole, chooser, dearest] = await Promise.all([answer, desk, bug].map((call) => plan(call, options)));
  expect(whole.maxModelRequests).toBe(chooser.maxModelRequests + dearest.maxModelRequests);
  expect(String(whole)).toMatch(/branch "desk".*\n.*billing → step "billing".*\n.*bug → step "bug"/);
  expect(whole.toMermaid()).toMatch(/s1 -->\|"billing"\| s2\n\s*s1 -->\|"bug"\| s3/);
  expect((await plan(route(desk, { billing, bug: () => "" }), options)).maxModelRequests).toBeNull();
});

test("a plan follows a cached choice down its route", async () => {
  const options = { model: scriptedModel([{ value: "bug" }, "Fixed.", "Sent."]), input: "It crashes." };
  const job = cache(pipe(answer, step("Send.")), { store: new Map() });
  const states = async () => String(await plan(job, options)).match(/(?<=, cache )\w+/g);
  expect(await states()).toEqual(["miss", "miss", "miss", "unknown"]);
  await resolve(job, options);
  expect(await states()).toEqual(["hit", "unknown", "hit", "hit"]);
});

test("the whole, the chooser and each route can be mocked, and a mock must fit some route", async () => {
  expect(await resolve(answer, { mocks: { answer: "All." } })).toBe("All.");
  expect(await resolve(answer, { mocks: { desk: "bug", billing: "Paid.", bug: "Fixed." } })).toBe("Fixed.");
  expect((await run(mock(answer, 5))).error.message).toContain('The mock of "answer" is wrong');
});

test.each(["retried", "resumed"])("a %s route keeps the choice that led to a write", async (how) => {
  const [pay, fix] = [vi.fn(() => "Paid."), vi.fn()];
  const file = vi.fn((text) => text).mockRejectedValueOnce(new Error("Down."));
  const job = pipe(
    route(desk, { billing: task("pay", pay, { effect: "write" }), bug: fix }),
    task("file", file),
  );
  const model = scriptedModel([{ value: "billing" }, { value: "bug" }]);
  const options = { model, ...(how === "resumed" && { id: "a", journal: memoryJournal().process() }) };
  if (how === "resumed") await run(job, options);
  expect(await resolve(how === "resumed" ? job : retry(job, { backoff: 0 }), options)).toBe("Paid.");
  expect([pay.mock.calls.length, fix.mock.calls.length]).toEqual([1, 0]);
});
