import { getEventListeners } from "node:events";
import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { each, parallel, pipe, plan, retry, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { randomFrom, shapes, World } from "../../test/compositions.ts";
import { calls, resultsOf, spyTool } from "../../test/scripted-api.ts";

const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 150) };
const compositions = shapes(
  ["step", "writer", "writer", "branch", "loop", "each", "task"],
  ["cache", "timeout", "hurry", "log", "withModel", "function"],
);

/** Counts the timers that are set and neither fire nor are cleared, and the abort listeners that are never removed. */
function watchLeaks() {
  const [timers, signals] = [new Set(), new Set()];
  const { setTimeout: set, clearTimeout: clear } = globalThis;
  vi.spyOn(globalThis, "setTimeout").mockImplementation((action, ms) => {
    const timer = set(() => timers.delete(timer) && action(), ms);
    timers.add(timer);
    return timer;
  });
  vi.spyOn(globalThis, "clearTimeout").mockImplementation((timer) => timers.delete(timer) && clear(timer));
  const listen = EventTarget.prototype.addEventListener;
  vi.spyOn(EventTarget.prototype, "addEventListener").mockImplementation(function (...args) {
    signals.add(this);
    listen.apply(this, args);
  });
  return () => {
    vi.restoreAllMocks();
    return {
      timers: timers.size,
      listeners: [...signals].flatMap((signal) => getEventListeners(signal, "abort")).length,
    };
  };
}

test("whatever fails or is aborted: the plan's bound holds, no write repeats, spans close, nothing is left", async () => {
  const seen = { reasons: new Set(), bounded: 0, retriedAfterWrite: 0 };
  const property = fc.asyncProperty(
    compositions,
    fc.integer(),
    fc.option(fc.nat(40), { freq: 2 }),
    async (shape, seed, abortAt) => {
      const controller = new AbortController();
      let moments = 0;
      const world = new World(randomFrom(seed), 0.3, () => moments++ === abortAt && controller.abort());
      const [job, options] = [world.build(shape), { model: world.model, signal: controller.signal }];
      const { maxModelRequests, problems } = await plan(job, options);
      const leaks = watchLeaks();
      const { stopReason, usage, trace } = await run(job, options);
      const atEnd = [world.requests, world.writes.length];
      for (let count = 0; count < 5; count++) await tick();

      expect([problems, leaks()]).toEqual([[], { timers: 0, listeners: 0 }]);
      expect([world.requests, world.writes.length]).toEqual(atEnd);
      expect(world.requests).toBeLessThanOrEqual(
        Math.min(usage.requests, maxModelRequests ?? Number.POSITIVE_INFINITY),
      );
      expect(world.writes).toEqual([...new Set(world.writes)]);
      const spans = (suffix) =>
        trace.events.flatMap(({ type, span }) => (type.endsWith(suffix) ? [span] : [])).sort();
      expect(spans("_end")).toEqual(spans("_start"));
      expect(stopReason).not.toBe("configuration");

      seen.reasons.add(stopReason);
      seen.bounded += Number(maxModelRequests !== null);
      seen.retriedAfterWrite += Number(/tool_end.*"retry"/.test(JSON.stringify(trace.events)));
    },
  );
  await fc.assert(property, settings);
  expect([...seen.reasons]).toEqual(expect.arrayContaining(["done", "aborted", "model_error", "max_turns"]));
  expect(Math.min(seen.bounded, seen.retriedAfterWrite)).toBeGreaterThan(20);
});

test("callers at once, in runs of their own or in one: none sees another's value, cache entry or history", async () => {
  const seen = { hits: 0, values: 0, contended: 0 };
  const callers = ["ann", "bob", "ann", "cy", "bob"];
  const property = fc.asyncProperty(
    shapes(["own", "own", "step"], ["cache", "keyed", "timeout", "hurry", "function", "catching"]),
    fc.integer(),
    fc.boolean(),
    async (shape, seed, isOneRun) => {
      const world = new World(randomFrom(seed), 0.1);
      const job = world.build(shape);
      const all = () => Promise.all(callers.map((caller) => run(job, { model: world.model, caller })));
      // The second round finds what the first has cached.
      for (const _round of [1, 2]) {
        const results = isOneRun ? (await run(retry(all))).value : await all();
        for (const [at, { value, messages, trace }] of results.entries()) {
          const names = JSON.stringify([value, messages, trace.events]).match(/<\w+>/g) ?? [];
          expect(names.filter((name) => name !== `<${callers[at]}>`)).toEqual([]);
          seen.values += Number(names.length > 0);
          seen.hits += Number(trace.events.some(({ state }) => state === "hit"));
        }
      }
      expect(world.breaches).toEqual([]);
      seen.contended += world.contended;
    },
  );
  await fc.assert(property, { ...settings, numRuns: Math.ceil(settings.numRuns / 3) });
  expect(Math.min(seen.hits, seen.values, seen.contended)).toBeGreaterThan(20);
});

test("200 concurrent runs of one call never see each other's settings, mocks or budgets", async () => {
  const random = randomFrom(settings.seed);
  const pause = async () => {
    for (let ticks = random() * 4; ticks > 1; ticks--) await tick();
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
