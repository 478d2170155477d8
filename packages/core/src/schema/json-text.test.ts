import fc from "fast-check";
import { expect, test } from "vitest";
import { readJson, writeJson } from "./json-text.ts";

test.each([
  ['{"a": 1,}', 'expected a property name in double quotes at character 9: {"a": 1,⟪here⟫}'],
  ['{"a": "b, "c": 1}', 'expected a comma or } at character 12: {"a": "b, "⟪here⟫c": 1}'],
  ['{"a": "b}', 'this string has no closing quote at character 7: {"a": ⟪here⟫"b}'],
  ['{"a": [1,]}', 'expected a value at character 10: {"a": [1,⟪here⟫]}'],
  ['{"a": 1}{"a": 2}', 'expected nothing more at character 9: {"a": 1}⟪here⟫{"a": 2}'],
  [
    '{"a": 1, "\\u0061": 2}',
    'this property already has another value at character 20: {"a": 1, "\\u0061": ⟪here⟫2}',
  ],
  ['"C:\\dir"', 'a backslash must be doubled, or begin an escape at character 4: "C:⟪here⟫\\dir"'],
])("%s is refused, with the place", (text, fault) => {
  expect(readJson(text)).toEqual({ fault });
});

test("a number that would be rounded is kept as it was written, and no other is", () => {
  expect(
    readJson(
      '[9007199254740993, -12345678901234567.89, 1e999, 6.02e23, 9007199254740991, "12345678901234567891"]',
    ),
  ).toEqual({
    value: [
      "9007199254740993",
      "-12345678901234567.89",
      "1e999",
      6.02e23,
      9007199254740991,
      "12345678901234567891",
    ],
    unquoted: ["9007199254740993", "-12345678901234567.89", "1e999"],
    depth: 1,
  });
});

test("any JSON is written and read as the built-in functions do it", () => {
  const property = fc.property(fc.jsonValue(), (value) => {
    expect(writeJson(value)).toBe(JSON.stringify(value));
    expect(readJson(JSON.stringify(value, null, 1)).value).toEqual(JSON.parse(JSON.stringify(value)));
  });
  fc.assert(property, { seed: 20, numRuns: 500 });
});

test("depth is no limit", () => {
  const text = `${'{"a":['.repeat(25_000)}${"]}".repeat(25_000)}`;
  const { value, depth } = readJson(text);
  expect([depth, writeJson(value) === text]).toEqual([50_000, true]);
});
