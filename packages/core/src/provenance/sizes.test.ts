import { expect, test } from "vitest";
import { growthOf } from "../../test/heap.ts";
import { TextIndex } from "./text-index.ts";
import { WordFilter } from "./word-filter.ts";

const words = (count, prefix) => Array.from({ length: count }, (_, n) => `${prefix}${n}`);

test("an index takes at most 20 bytes for each word", async () => {
  const text = words(500_000, "w").join(" ");
  const index = new TextIndex();
  index.add(text, "found");
  const growth = await growthOf(() => expect([...index.find("w499998 w499999")]).toEqual(["found"]));
  expect(index.bytes).toBeLessThan(20 * 500_000);
  expect(growth).toBeLessThan(20 * 500_000);
});

test.each(["x", "//a", "a.bc/"])(
  "a value of millions of %j is one value, and what follows it is found",
  (unit) => {
    const index = new TextIndex();
    index.add(`${unit.repeat(12_000_000 / unit.length)}/bob ann`, "found");
    expect([[...index.find("bob")], [...index.find("ann")]]).toEqual([[], ["found"]]);
  },
);

test("a filter of words has every word that was added, however often it is halved", () => {
  const filter = new WordFilter();
  const added = words(200_000, "a");
  for (const word of added) filter.add(word);
  expect(filter.bytes).toBeLessThan(5e6);
  expect(words(100_000, "b").filter((word) => filter.mayHave(word)).length).toBeLessThan(2);
  while (filter.bytes > 200_000) filter.halve();
  expect(added.every((word) => filter.mayHave(word))).toBe(true);
});
