import { plan, resolve, type Store } from "proviso";
import { recorded } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { askedIn, scriptedStaff } from "./scripted-staff.ts";
import { tickets } from "./tickets.ts";
import { PROMPTS, triage } from "./triage.ts";

// This file was recorded from the scripted model, and not from a real one. To record a real one, put
// "anthropic:claude-sonnet-5-5" in place of scriptedStaff(), and run the tests with PROVISO_RECORD=1.
const recording = new URL("./recordings/two-tickets.json", import.meta.url);
const overcharged = { id: "T-1", text: "I was charged twice this month." };

function setUp() {
  const pay = vi.fn();
  const entries = new Map<string, unknown>();
  const store: Store = {
    get: async (key) => entries.get(key),
    set: async (key, value) => entries.set(key, value),
  };
  return { pay, batchWith: (prompts = PROMPTS) => triage({ pay }, { prompts, store }) };
}

test("the plan shows the routes, the loop, the going on and the payment", async () => {
  const drawn = String(await plan(setUp().batchWith(), { model: scriptedStaff() }));
  for (const part of [
    "settled",
    'billing → step "billing"',
    "loop (maxIterations 3)",
    'true → task "pay" (effect write)',
  ])
    expect(drawn).toContain(part);
});

test("with the billing step mocked, the critic is shown its draft, and its credit is paid", async () => {
  const { pay, batchWith } = setUp();
  const model = scriptedStaff();
  const billing = { reply: "Thank you. Here is $5.", creditCents: 500 };

  const outcomes = await resolve(batchWith(), { input: [overcharged], model, mocks: { billing } });

  expect(outcomes).toEqual([{ ok: true, value: billing }]);
  expect(model.requests.map(({ label }) => label)).toEqual(["desk", "critic"]);
  expect(model.requests.map(askedIn)[1]).toMatch(/charged twice.*Here is \$5/);
  expect(pay.mock.calls).toEqual([["T-1", 500]]);
});

test("a draft that the critic never accepts fails its ticket alone, and is not paid", async () => {
  const { pay, batchWith } = setUp();
  const input = [{ ...overcharged, id: "T-121" }, overcharged];
  const [first, second] = await resolve(batchWith(), { input, model: scriptedStaff() });
  expect([first?.error?.stopReason, second?.ok]).toEqual(["max_iterations", true]);
  expect(pay.mock.calls).toEqual([["T-1", 900]]);
});

test("after one prompt is edited, a new batch asks only for that step", async () => {
  const { batchWith } = setUp();
  const input = tickets.slice(0, 20);
  await resolve(batchWith(), { input, model: scriptedStaff() });

  const model = scriptedStaff();
  await resolve(batchWith({ ...PROMPTS, bug: "Answer this bug report kindly." }), { input, model });
  // The script gives the same drafts as before, so their reviews are still in the cache.
  expect(model.requests.map(({ label }) => label)).toEqual(Array(8).fill("bug"));
});

test("a recording replays, and the credit is really paid", async () => {
  const { pay, batchWith } = setUp();
  const model = recorded(recording, { model: scriptedStaff() });
  const outcomes = await resolve(batchWith(), { input: tickets.slice(0, 2), model });
  expect(outcomes.map(({ value }) => value?.reply)).toEqual([
    "Thank you for writing. We have credited the second charge.",
    "Thank you for the report. Which steps lead to it?",
  ]);
  expect(pay.mock.calls).toEqual([["T-1", 900]]);
});
