import { expect, test } from "vitest";
import { MEASURES } from "./measures.ts";
import { summarise, toJson, toTable } from "./report.ts";

const results = {
  turn10: summarise(MEASURES.turn10, {
    bare: [100, 200, 400],
    proviso: [150, 280, 4000],
    ai: [300, 600, 1200],
  }),
  cacheHit: summarise(MEASURES.cacheHit, { bare: [10, 10], proviso: [10, 30] }),
  cacheablePrefix: summarise(MEASURES.cacheablePrefix, { proviso: [80] }),
};

test("a figure is the median of the rounds' ratios, under its contender's name", () => {
  expect(toJson(results)).toMatchObject({
    proviso: { turn10: 1.5, cacheHit: 2, cacheablePrefix: 80 },
    ai: { turn10: 3, cacheHit: null },
    missed: ["turn10", "cacheablePrefix"],
  });
});

test("the table shows a missed target as missed", () => {
  const rows = toTable(Object.values(results)).replace(/ +/g, " ").split("\n");
  expect(rows.slice(2)).toEqual([
    "| CPU a turn, 10 turns | 200 µs | 1.5× | 3× | ≤ 1.25 | MISSED |",
    "| Disk cache hit, 100,000 entries | 10 µs | 2× | | ≤ 2 | Met |",
    "| Cacheable input, 20 turns (simulation) | | 80 % | | ≥ 85 | MISSED |",
  ]);
});

test("there is no verdict where Proviso took no part", () => {
  expect(summarise(MEASURES.turn10, { bare: [1], ai: [3] })).not.toHaveProperty("met");
});
