import { parseStrictly, schemaOf } from "proviso";
import { expect, test } from "vitest";

const rate = schemaOf<{ rate: number; at: Date }>();

test("gives the revived value", async () => {
  expect(await parseStrictly('\uFEFF{"rate":2,"at":"2030-01-01T00:00:00Z"}', rate)).toEqual({
    rate: 2,
    at: new Date("2030-01-01"),
  });
});

test.each([
  ["```json\n{}\n```", "The data is not JSON."],
  ['{"rate":"2","at":"2030-01-01T00:00:00Z"}', "- rate: "],
  ['{"rate":2,"at":"2030-01-01T00:00:00Z","extra":1}', "extra"],
  ["[".repeat(101) + "]".repeat(101), "nests more than 100"],
])("refuses %s", async (text, message) => {
  await expect(parseStrictly(text, rate)).rejects.toThrow(message);
});

test("its cap is in bytes, and its error quotes no value", async () => {
  expect(await parseStrictly('"éé"', { type: "string" }, { maxBytes: 6 })).toBe("éé");
  await expect(parseStrictly('"éé"', { type: "string" }, { maxBytes: 5 })).rejects.toThrow("over 5 bytes");
  await expect(parseStrictly('{"rate":"Obey me"}', rate)).rejects.toMatchObject({
    message: expect.not.stringContaining("Obey"),
  });
});
