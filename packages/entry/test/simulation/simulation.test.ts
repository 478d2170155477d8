import { expect, test } from "vitest";
import { inProcess } from "./batch.ts";
import { asTest } from "./search.ts";

test("400 programs, with their mishaps, break no law", { timeout: 300_000 }, async () => {
  const { findings, seen } = await inProcess({ seed: Number(process.env.SEED ?? 1), count: 400, most: 1 });
  expect(findings.map(asTest)).toEqual([]);
  const stops = [
    "crashed",
    "aborted",
    "model_error",
    "needs_approval",
    "timeout",
    "budget_exceeded",
    "configuration",
  ];
  for (const event of [
    ...stops,
    "compared",
    "replay",
    "retry",
    "hit",
    "settled",
    "rewind",
    "removal",
    "hang",
    "cacheHang",
  ])
    expect(seen[event], event).toBeGreaterThan(0);
  expect(seen.compared).toBeGreaterThan(200);
});
