import fc from "fast-check";
import Keyv from "keyv";
import { cache, pipe, retry, run, runs, task, timeout } from "proviso";
import { expect, onTestFinished, test, vi } from "vitest";
import { randomFrom, shapes, World } from "../../test/compositions.ts";
import { withTimePassing } from "../../test/fake-time.ts";
import { memoryJournal } from "../../test/memory-journal.ts";

const compositions = shapes(
  ["step", "writer", "writer", "loop", "each", "task"],
  ["cache", "timeout", "hurry", "function", "catching", "finally"],
);

test("any composition, with failures, survives crashes at any writes to its journal, and repeats no write", async () => {
  const seen = { crashes: 0, doubts: 0, done: 0 };
  const property = fc.asyncProperty(compositions, fc.integer(), async (shape, seed) => {
    const random = randomFrom(seed);
    const { process } = memoryJournal();
    const world = new World(random, 0.25);
    const job = world.build(shape);

    for (let life = 0; life < 12; life++) {
      const journal = process(() => life > 7 || random() > 0.12);
      const { stopReason, error, pending } = await run(job, { id: "r", journal, model: world.model });
      expect(world.writes).toEqual([...new Set(world.writes)]);
      seen.crashes += Number(journal.isDead);
      if (journal.isDead) continue;
      expect(stopReason, error?.message).not.toMatch(/configuration|journal_error|busy/);
      if (stopReason === "done") return void seen.done++;
      for (const { id, name, arguments: sent } of pending) {
        const tookEffect = world.writes.includes(sent.place ?? name.replace("save ", ""));
        await runs(process()).settle("r", id, { tookEffect, result: "written" });
        seen.doubts++;
      }
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 100),
    endOnFailure: true,
  });
  expect(Math.min(seen.crashes, seen.doubts, seen.done)).toBeGreaterThan(20);
});

test("any composition goes on when each crash is followed by a deploy of other wrappers and another model", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const plain = shapes(["step", "writer", "writer", "loop", "each", "task"], ["timeout", "function"]);
  let deploys = 0;
  const property = fc.asyncProperty(plain, fc.integer(), async (shape, seed) => {
    const random = randomFrom(seed);
    const wrappers = [(work) => timeout(work, "1h"), (work) => cache(work, { store: new Keyv() }), retry];
    const world = new (class extends World {
      build(shape, path) {
        const work = super.build(shape, path);
        const at = Math.floor(random() * 8);
        return wrappers[at]?.(work) ?? work;
      }
    })(random, 0);
    const { process } = memoryJournal();

    for (let life = 0; ; life++) {
      const journal = process(() => life > 5 || random() > 0.2);
      const model = { ...world.model, id: `model ${Math.floor(random() * 2)}` };
      const { error, pending } = await withTimePassing(run(world.build(shape), { id: "r", journal, model }));
      expect(world.writes).toEqual([...new Set(world.writes)]);
      deploys += Number(journal.isDead);
      if (journal.isDead) continue;
      if (pending.length === 0) return void expect(error).toBeUndefined();
      for (const { id, name, arguments: sent } of pending) {
        const tookEffect = world.writes.includes(sent.place ?? name.replace("save ", ""));
        await runs(process()).settle("r", id, { tookEffect, result: "written" });
      }
    }
  });
  const numRuns = Number(process.env.RUNS ?? 40);
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns, endOnFailure: true });
  expect(deploys).toBeGreaterThan(20);
});

test("any composition, with failures, that is rewound from a conflict after each crash repeats no write", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const plain = shapes(
    ["step", "writer", "writer", "loop", "each", "task"],
    ["timeout", "function", "catching"],
  );
  const seen = { rewinds: 0, done: 0 };
  const property = fc.asyncProperty(plain, fc.integer(), async (shape, seed) => {
    const random = randomFrom(seed);
    const world = new World(random, 0.15);
    const { process } = memoryJournal();
    const admin = runs(process());

    for (let life = 0, release = 0; life < 16; life++) {
      const journal = process(() => life > 7 || random() > 0.15);
      const job = pipe(
        task(`release ${release}`, () => {}),
        world.build(shape),
      );
      const { stopReason, pending } = await withTimePassing(
        run(job, { id: "r", journal, model: world.model }),
      );
      expect(world.writes).toEqual([...new Set(world.writes)]);
      release += Number(journal.isDead);
      if (journal.isDead) continue;
      if (stopReason === "done") return void seen.done++;
      if (stopReason === "configuration") await admin.rewind("r").then(() => seen.rewinds++);
      for (const { id, name, arguments: sent } of pending) {
        const tookEffect = world.writes.includes(sent.place ?? name.replace("save ", ""));
        if (stopReason === "in_doubt") await admin.settle("r", id, { tookEffect, result: "written" });
        else await admin[tookEffect ? "deny" : "approve"]("r", id);
      }
    }
  });
  const numRuns = Number(process.env.RUNS ?? 30);
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns, endOnFailure: true });
  expect(Math.min(seen.rewinds, seen.done)).toBeGreaterThan(10);
});
