import { inspect } from "node:util";
import { expect, test } from "vitest";
import { attached } from "./attached.ts";

test.each([
  ["an object", { a: 1 }],
  ["a frozen object", Object.freeze({ a: 1 })],
  ["a proxy", new Proxy({ a: 1 }, { set: () => false, defineProperty: () => false })],
])("a value attached to %s is found by its own map alone, and shows nowhere", (_name, key) => {
  const [one, other] = [attached(), attached()];
  one.set(key, "first");
  one.set(key, "second");
  expect([one.get(key), other.get(key), one.get({ ...key })]).toEqual(["second", undefined, undefined]);
  expect(Reflect.ownKeys(key)).toEqual(["a"]);
  expect(inspect(key, { showHidden: true })).toBe("{ a: 1 }");
});

test("a key that is frozen later can still be given another value", () => {
  const [values, key] = [attached(), {}];
  values.set(key, 1);
  values.set(Object.freeze(key), 2);
  expect(values.get(key)).toBe(2);
});
