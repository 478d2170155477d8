import Keyv from "keyv";
import {
  agent,
  cache,
  defineTool,
  fallback,
  loop,
  mock,
  pipe,
  resolve,
  retry,
  run,
  schemaOf,
  step,
} from "proviso";
import { forbidRealModels, scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { api, calls, resultsOf, spyTool } from "../../test/scripted-api.ts";

const total = step("Add up.", {
  label: "total",
  schema: z.object({ cents: z.number() }),
  ensure: [[({ cents }) => cents > 0, "Give a positive total."]],
});

test("a mock needs no model, and may be a function of the input", async () => {
  expect(await mock(total, { cents: 1 })).toEqual({ cents: 1 });
  const echo = mock(total, (input) => ({ cents: Number(input) }));
  expect(await resolve(echo, { input: 2 })).toEqual({ cents: 2 });
});

test.each([
  ["the schema", total, { cents: "many" }],
  ["ensure", total, { cents: 0 }],
  ["ensure, when it is a function", total, () => ({ cents: 0 })],
  [
    "the step inside wrappers",
    cache(retry(total), { store: { get: async () => {}, set: async () => {} } }),
    {},
  ],
  ["the last step of a pipe", pipe(step("Read."), total), {}],
])("a mock is held to %s", async (_, call, value) => {
  const { error } = await run(mock(call, value as never));
  expect(error).toMatchObject({
    stopReason: "configuration",
    message: expect.stringContaining("The mock of"),
  });
});

test("a label replaces a step at any depth, inside a function too", async () => {
  const job = retry(
    pipe(
      async () => await total,
      ({ cents }) => cents,
    ),
  );
  expect(await resolve(job, { mocks: { total: { cents: 3 } } })).toBe(3);
});

test.each([mock(total, { cents: 1 }), () => mock(total, { cents: 1 })])(
  "a label that matches nothing is an error (%#)",
  async (work) => {
    await expect(resolve(work, { mocks: { totl: 1 } })).rejects.toThrow('nothing is labelled "totl"');
  },
);

test("a mocked tool's body does not run, and its contracts and result type are still checked", async () => {
  const body = vi.fn();
  const refund = defineTool({
    name: "refund",
    input: { type: "object", properties: { cents: { type: "number" } } },
    output: { type: "number" },
    require: [[({ cents }) => cents > 0, "Refund a positive amount."]],
    ensure: [[(paid, { cents }) => paid === cents, "Another amount was paid."]],
    run: body,
  });
  const model = scriptedModel([calls(...[-1, 5, 6, 7].map((cents) => ["refund", { cents }])), "Done."]);
  const toolMocks = { refund: ({ cents }) => (cents === 7 ? "seven" : 5) };
  expect(resultsOf(await run(step("Refund.", { tools: [refund] }), { model, toolMocks }))).toEqual([
    expect.stringContaining("Refund a positive amount."),
    "5",
    expect.stringContaining("Another amount was paid."),
    expect.stringContaining("does not match its declared type"),
  ]);
  expect(body).not.toHaveBeenCalled();
});

test("a misspelt tool mock is an error before the real tool can run", async () => {
  const refund = spyTool("refund", { effect: "write" });
  const model = scriptedModel([calls("refund"), "Done."]);
  const { error } = await run(step("Refund.", { tools: [refund.tool] }), { model, toolMocks: { repay: 1 } });
  expect(error.message).toBe('toolMocks: no step has a tool "repay". The tools are: refund.');
  expect(refund.body).not.toHaveBeenCalled();
});

test("what a mocked tool led to is not cached", async () => {
  const job = cache(step("Look.", { tools: [spyTool("look", { effect: "read" }).tool] }), {
    store: new Keyv(),
  });
  await resolve(job, { model: scriptedModel([calls("look"), "Mocked."]), toolMocks: { look: "fake" } });
  expect(await resolve(job, { model: scriptedModel(["Real."]) })).toBe("Real.");
});

test("with real models forbidden, none is asked, and scripted ones still work", async ({
  onTestFinished,
}) => {
  const { model, requests } = await api(["Real."]);
  onTestFinished(forbidRealModels());
  expect(
    (
      await run(
        fallback(step("Go."), () => "Hidden."),
        { model },
      )
    ).error.message,
  ).toContain("real models are forbidden");
  expect(requests).toEqual([]);
  expect(await resolve(step("Go."), { model: scriptedModel(["Scripted."]) })).toBe("Scripted.");
});

test("inside a function, a slip in a tool mock's name still keeps the real tool from running", async () => {
  const refund = spyTool("refund", { effect: "write" });
  const options = { model: scriptedModel([calls("refund"), "Done."]), toolMocks: { refnud: 1 } };
  expect((await run(() => step("Refund.", { tools: [refund.tool] }), options)).error.message).toContain(
    "would run for real",
  );
  expect(refund.body).not.toHaveBeenCalled();
});

test("with no model, a misspelt label is pointed at, and the error is said once", async () => {
  const job = pipe(step("A.", { label: "dry" }), step("B.", { label: "wet" }), () =>
    step("C.", { label: "treat" }),
  );
  expect((await run(job, { mocks: { dyr: "", treat: "" } })).error.message.split("\n")).toEqual([
    expect.stringMatching(/^step "dry", step "wet": No model is set/),
    "If one of these mocks was meant for it, check its spelling: dyr, treat.",
  ]);
});

test("text does not pass for a Date", async () => {
  const when = step("When?", { label: "when", schema: schemaOf<{ days: { on: Date }[] }>() });
  const mocked = (on) => run(when, { mocks: { when: { days: [{ on }] } } });
  expect((await mocked("2026-01-01T00:00:00Z")).error?.message).toContain("expected a Date");
  expect((await mocked(new Date(0))).error).toBeUndefined();
});

test("a function that declares a second parameter is told what the step was asked", async () => {
  const draft = step((name: string) => `Write to ${name}.`, { label: "draft", context: { tone: "warm" } });
  const spy = (input, asked) => JSON.stringify([input, asked]);
  const expected = JSON.stringify(["Ada", { prompt: "Write to Ada.", context: { tone: "warm" } }]);
  expect(await resolve(draft, { input: "Ada", mocks: { draft: spy } })).toBe(expected);
  expect(await resolve(mock(retry(draft), spy), { input: "Ada" })).toBe(expected);
  const ideas = loop("Think.", { label: "ideas", until: () => true });
  expect(await resolve(ideas, { mocks: { ideas: (_input, { prompt }) => [prompt] } })).toEqual(["Think."]);
});

test("any other function gets only the input, and no prompt is made for it", async () => {
  const prompt = vi.fn(() => "Write.");
  const counting = mock(step(prompt), (...args: unknown[]) => String(args.length));
  expect(await resolve(counting, { input: "Ada" })).toBe("1");
  expect(prompt).not.toHaveBeenCalled();
});

test("a mock of a step on a path that was not taken is no error, and a misspelt one is", async () => {
  const [billing, bug] = [step("Bill.", { label: "billing" }), step("Mend.", { label: "bug" })];
  const desk = async (topic: unknown) => await (topic === "billing" ? billing : bug);
  expect(await resolve(desk, { input: "billing", mocks: { billing: "Paid.", bug: "Mended." } })).toBe(
    "Paid.",
  );
  await expect(resolve(desk, { input: "billing", mocks: { billing: "Paid.", bugg: "" } })).rejects.toThrow(
    'nothing is labelled "bugg". The labels are: bug,',
  );
});

test("an agent's method that was never called can be mocked too", async () => {
  class Desk {
    @agent()
    async escalate(): Promise<string> {
      return await step("Escalate.");
    }
  }
  const job = (isUrgent: unknown) => (isUrgent ? new Desk().escalate() : "Filed.");
  expect(await resolve(job, { mocks: { escalate: "Escalated." } })).toBe("Filed.");
});
