import { defineTool, resolve, retry, run, step } from "@proviso/core";
import { expect, test } from "vitest";
import { z } from "zod";
import { scriptedModel } from "./scripted-model.ts";

test("calls tools, and keeps each request as it stood", async () => {
  const input = z.object({ n: z.number() });
  const double = defineTool({ name: "double", description: "Doubles.", input, run: ({ n }) => n * 2 });
  const model = scriptedModel([
    { toolCalls: [2, 3].map((n) => ({ name: "double", arguments: { n } })), text: "Working." },
    (_request, index) => `Reply ${index}`,
  ]);
  expect(await resolve(step("Go.", { tools: [double] }), { model })).toBe("Reply 1");
  expect(model.requests.map(({ messages }) => messages.length)).toEqual([1, 3]);
  expect(model.requests[1]?.messages[2]?.content).toMatchObject([{ text: "4" }, { text: "6" }]);
});

test.each([[false], [null], ["text"], [[1]], [{ value: 1 }]])("gives the typed answer %j", async (value) => {
  const model = scriptedModel(async () => ({ value }));
  expect(await resolve(step("Go.", { schema: { const: value } }), { model })).toEqual(value);
});

test("a script that runs out says so, and is not retried", async () => {
  const model = scriptedModel([]);
  const result = await run(retry(step("Go.")), { model });
  expect(result.stopReason).toBe("configuration");
  expect(result.error?.message).toContain("no reply for request 1. Add one. The last message was: Go.");
  expect(model.requests).toHaveLength(1);
});

test("an Error fails the request", async () => {
  await expect(resolve(step("Go."), { model: scriptedModel([new Error("Down.")]) })).rejects.toThrow("Down.");
});

test("misuse names the fix", async () => {
  expect(() => scriptedModel("Hi." as never)).toThrow("must be a list of replies");
  const model = scriptedModel([{ urgent: true } as never]);
  await expect(resolve(step("Go."), { model })).rejects.toThrow("Wrap a typed answer in { value }.");
});
