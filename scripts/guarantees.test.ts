import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

const rows = read("docs/guarantees.md")
  .split("\n")
  .filter((line) => line.startsWith("|"))
  .slice(2);

/** The first argument of each `test` and `describe`, however many calls lead up to it. */
const titlesIn = (source) =>
  [...source.matchAll(/(?:\btest|\bdescribe|\))\(\s*(?:"([^"\n]*)"|'([^'\n]*)'),\s*(?:async|\(|\{)/g)].map(
    ([, a, b]) => a ?? b,
  );

test("there are guarantees to check", () => expect(rows.length).toBeGreaterThan(10));

test.each(rows)("a guarantee names tests that exist: %s", (row) => {
  const named = [...row.matchAll(/<!-- (\S+): (.*?) -->/g)];
  expect(named.length).toBeGreaterThan(0);
  for (const [, file, title] of named)
    expect(titlesIn(read(file))).toContainEqual(expect.stringContaining(title));
});
