import {
  ask,
  branch,
  conversation,
  each,
  loop,
  parallel,
  pipe,
  plan,
  resolve,
  retry,
  route,
  run,
  step,
  task,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { afterEach, expect, test, vi } from "vitest";

const emitWarning = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
afterEach(() => emitWarning.mockClear());
const warnings = () => emitWarning.mock.calls.map(([message]) => message);
const polite = () => scriptedModel(() => "Hello.");
const until = () => true;

test.each([
  ["each", (earlier) => each((_ticket) => earlier)],
  ["pipe", (earlier) => pipe((_ticket) => earlier)],
  [
    "an async function",
    (earlier) => async (ticket) => ((await ask("Is it?", { context: ticket })) ? earlier : ""),
  ],
  ["a new wrapper", (earlier) => (_ticket) => retry(earlier)],
  ["a task", (earlier) => task("answer", (_ticket) => earlier)],
])(
  "a function that returns an earlier step, in %s, warns the process and names route",
  async (label, build) => {
    const { ok } = await run(build(step("Answer.", { label })), { model: polite(), input: ["a", "b"] });
    expect(ok).toBe(true);
    expect(warnings()).toEqual([expect.stringMatching(new RegExp(`step "${label}".*route\\(choose`))]);
  },
);

test("there is no warning where the input is used, passed on, or plainly left out", async () => {
  const earlier = step("Answer.");
  for (const work of [
    (ticket) => step("Answer.", { context: ticket }),
    (ticket) => resolve(earlier, { input: ticket }),
    (ticket) => pipe(() => ticket, earlier),
    (_ticket) => resolve(earlier),
    async (ticket) => `${await earlier} ${ticket}`,
    async (ticket) => step("Answer.", { context: [ticket, await earlier] }),
    () => earlier,
    route(() => "a", { a: earlier }),
  ])
    expect((await run(work, { model: polite(), input: "a" })).ok).toBe(true);
  expect(warnings()).toEqual([]);
});

test("an earlier step whose prompt needs the input is an error, before any request", async () => {
  const model = polite();
  for (const prompt of [(ticket) => `Answer ${ticket}.`, (ticket) => ticket.text, (ticket) => ticket])
    for (const earlier of [step(prompt), loop(prompt, { until })]) {
      const { error } = await run(
        each(async (_ticket) => earlier),
        { model, input: ["a"] },
      );
      expect(error).toMatchObject({
        stopReason: "configuration",
        message: expect.stringContaining("route(choose"),
      });
    }
  expect(model.requests).toEqual([]);
  const optional = step((name) => `Greet ${name ?? "all"}.`);
  expect(await resolve((_ticket) => optional, { model, input: "a" })).toBe("Hello.");
});

test("a loop's prompt function that returns a call is warned of", async () => {
  await run(
    loop((draft) => step(`Revise ${draft}.`), { until }),
    { model: polite(), input: "a" },
  );
  expect(warnings()).toEqual([expect.stringContaining("loop(pipe(yourFunction), options)")]);
});

test.each([
  ["step", (context) => step("Go.", { context })],
  ["a prompt function", (context) => step(() => "Go.", { context })],
  ["ask", (context) => ask("Go.", { context })],
  ["branch", (context) => branch("Go?", { context })],
  ["loop", (context) => loop("Go.", { context, until })],
  ["send", (context) => conversation().send("Go.", { context })],
])("a call or a promise in the context of %s is a problem that names its place", async (_, build) => {
  const model = polite();
  for (const [context, path] of [
    [step("Draft."), "context is"],
    [{ draft: step("Draft.") }, "context.draft is"],
    [{ all: new Map([["a", [1, Promise.reject(new Error("Down."))]]]) }, "context.all.a[1] is"],
  ]) {
    expect((await plan(build(context), { model })).problems).toEqual([expect.stringContaining(path)]);
    expect((await run(build(context), { model })).error.message).toContain("Await it first");
  }
  expect(model.requests).toEqual([]);
});

test("a promise in an input is an error only where a model would be shown it", async () => {
  const options = { model: polite(), input: { draft: Promise.resolve("Hi.") } };
  for (const call of [step("Go."), conversation().send("Go.")])
    expect((await run(call, options)).error.message).toContain("input.draft is a call or a promise");
  expect(await resolve(({ draft }) => draft, options)).toBe("Hi.");
  expect(
    await resolve(
      step(({ draft }) => draft),
      options,
    ),
  ).toBe("Hello.");
  const cycle = { toShow: { pending: options.input.draft, toJSON: () => "Shown." }, self: {} };
  cycle.self = cycle;
  expect(await resolve(step("Go.", { context: cycle }), { model: polite() })).toBe("Hello.");
});

test("a function is no context", async () => {
  const { error } = await run(step("Go.", { context: (ticket) => ticket }), { model: polite() });
  expect(error.message).toContain("make the prompt a function");
});

const work = step("Go.");
const builders = {
  each: (options) => each(work, options),
  parallel: (options) => parallel([work], options),
  loop: (options) => loop(work, { until, ...options }),
  route: (options) => route(work, { work }, options),
  step: (options) => step("Go.", options),
  retry: (options) => retry(work, options),
  run: (options) => resolve(work, options),
};

test.each([
  ["continueOnError", "settled(", "each parallel loop route step retry run"],
  ["onError", "settled(", "each parallel loop route step retry"],
  ["retries", "attempts: 3", "each parallel loop route step retry run"],
  ["maxConcurrency", "concurrency: 4", "each parallel loop route step retry run"],
  ["limit", "concurrency: 4", "each parallel"],
  ["limit", "maxIterations", "loop run"],
  ["while", "until", "each parallel loop route step run"],
  ["while", "on: (error)", "retry"],
  ["default", "have the chooser give that key", "route"],
  ["default", "fallback(call, () => value)", "each parallel loop step retry run"],
])("the guess %s is pointed to %s", async (name, advice, places) => {
  for (const place of places.split(" "))
    await expect(async () => builders[place]({ [name]: 1 })).rejects.toThrow(advice);
});
