import fc from "fast-check";
import { expect, test } from "vitest";
import { matches } from "./pattern.ts";

const atom = fc.constantFrom(
  ..."a b . \\w \\s \\d [ab] [^a] [\\]a] 😀 \\u{1F600} \\ud83d\\ude00 \\p{L} \\x61 \\.".split(" "),
);
const { pattern } = fc.letrec((tie) => ({
  pattern: fc
    .array(fc.array(tie("term"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((choices) => choices.map((terms) => terms.join("")).join("|")),
  term: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    fc.tuple(atom, tie("count")).map((parts) => parts.join("")),
    fc.constantFrom("^", "$", "\\b"),
    fc
      .tuple(fc.constantFrom("(", "(?:"), tie("pattern"), fc.constant(")"), tie("count"))
      .map((parts) => parts.join("")),
    fc
      .tuple(fc.constantFrom("(?=", "(?!", "(?<=", "(?<!"), tie("pattern"))
      .map((parts) => `${parts.join("")})`),
  ),
  count: fc.constantFrom("", "", "*", "+", "?", "*?", "{2}", "{0}", "{1,2}", "{2,}"),
}));

/** V8 also tries a match in the middle of a surrogate pair, which the standard does not. */
function native(source, text) {
  const sticky = new RegExp(source, "uy");
  return [0, ...Array.from(text.matchAll(/./gsu), (found) => found.index + found[0].length)].some((index) => {
    sticky.lastIndex = index;
    return sticky.test(text);
  });
}

test("agrees with JavaScript's own engine", () => {
  const text = fc.string({
    unit: fc.constantFrom("a", "b", "1", " ", "\n", "é", "😀", "]", "."),
    maxLength: 6,
  });
  fc.assert(
    fc.property(pattern, fc.boolean(), fc.array(text, { minLength: 6 }), (inside, isWhole, texts) => {
      const source = isWhole ? `^(?:${inside})$` : inside;
      expect(texts.map((each) => matches(source, each))).toEqual(texts.map((each) => native(source, each)));
    }),
    { seed: 20, numRuns: 1500 },
  );
});

test.each(["^(\\w+\\s?)+$", "^(?<word>a|aa)+$", "^(?=(a+)+$)", "(a*)*b", "(?<=^(a+)+b)!"])(
  "%s gives its answer on a long text that would make it backtrack",
  (source) => {
    expect(matches(source, `${"a".repeat(20_000)}!`)).toBe(false);
  },
);

test("a backreference is matched, and given up on where it would not end", () => {
  expect([matches("^(a+)b\\1$", "aabaa"), matches("^(a+)b\\1$", "aaba")]).toEqual([true, false]);
  expect(matches("^(a+)+\\1$", `${"a".repeat(60)}!`)).toBeUndefined();
});

test("a count too large to write out is still matched", () => {
  expect([matches("^a{1,100000}$", "aaa"), matches("^a{100000}$", "aaa")]).toEqual([true, false]);
});
