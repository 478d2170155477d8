import { expect, test } from "vitest";
import { warningsFor } from "./tool-warnings.ts";

const spec = (name, description, properties = {}, required = []) => ({
  name,
  description,
  inputSchema: { type: "object", properties, required },
});
const warnings = (...specs) => warningsFor(specs)[0];
const optionals = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`p${at}`, { type: "string" }]));

test("distinct, described and typed tools draw no warning", () => {
  expect(
    warnings(spec("findOrders", "List a customer's orders.", optionals(5)), spec("refund", "Return money.")),
  ).toEqual([]);
});

test.each(["", "Preconditions:\n- Be positive."])("%j is no description", (description) => {
  expect(warnings(spec("refund", description), spec("cancel", ""))).toEqual([
    expect.stringContaining("no description"),
  ]);
});

test.each(["getOrders", "get_order"])("getOrder is nearly %s", (name) => {
  expect(warnings(spec("getOrder", "One."), spec(name, "Many of them."))).toEqual([
    expect.stringContaining(`name is nearly that of ${name}`),
  ]);
});

test("descriptions that differ by a letter are nearly the same", () => {
  expect(
    warnings(spec("find", "Look up the order by its id."), spec("lookup", "Looks up the order by its id")),
  ).toEqual([expect.stringContaining("description is nearly that of lookup")]);
});

test("six optional parameters are too many, and required ones do not count", () => {
  expect(warnings(spec("search", "Search.", optionals(6)))).toEqual([expect.stringContaining("6 optional")]);
  expect(warnings(spec("search", "Search.", optionals(6), ["p0"]))).toEqual([]);
});

test.each([{}, { description: "Anything." }, { type: "array", items: {} }])("%j is untyped", (data) => {
  expect(warnings(spec("save", "Save.", { data }))).toEqual([expect.stringContaining("data is untyped")]);
});

test("a tool among many alike is told of three", () => {
  const many = Array.from({ length: 10 }, (_, at) => spec(`get${at}`, "Look up the order by its id."));
  expect(warningsFor(many).map((texts) => texts.length)).toEqual(Array(10).fill(6));
});
