import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");

const laws = read("docs/guarantees.md").split(/^## /m).slice(1);
const promises = laws.flatMap((law) => law.split("Where it ends:")[0].split(/^- /m).slice(1));

/** The first argument of each `test` and `describe`, however many calls lead up to it. */
const titlesIn = (source) =>
  [...source.matchAll(/(?:\btest|\bdescribe|\))\(\s*(?:"([^"\n]*)"|'([^'\n]*)'),\s*(?:async|\(|\{)/g)].map(
    ([, a, b]) => a ?? b,
  );

test("each of the seven laws has promises, and says where it ends", () => {
  expect(laws).toEqual(Array(7).fill(expect.stringMatching(/\n- .*\nWhere it ends:\n\n- /s)));
});

test.each(promises)("a promise names tests that exist: %s", (promise) => {
  const named = [...promise.matchAll(/<!-- (\S+): (.*?) -->/g)];
  expect(named.length).toBeGreaterThan(0);
  for (const [, file, title] of named)
    expect(titlesIn(read(file))).toContainEqual(expect.stringContaining(title));
});
