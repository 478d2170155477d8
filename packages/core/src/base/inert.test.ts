import { defineTool, log, plan, run, step, toolset } from "proviso";
import { evaluate, scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";

const HOSTILE = "\u001b[2J\u202eexe.txt";
const ESCAPED = "\\u001b[2J\\u202eexe.txt";
const calling = () => scriptedModel(Array(5).fill({ toolCalls: [{ name: "look", arguments: {} }] }));
const failing = (message: string, options = {}) =>
  toolset(defineTool({ name: "look", ...options, run: () => Promise.reject(new Error(message)) }));

test.each([
  ["stuck", {}],
  ["tool_error", { onError: "stop" }],
])("a tool's escapes are spelt out in a %s error", async (stopReason, options) => {
  const { error } = await run(step("Look.", { tools: [failing(HOSTILE, options)] }), { model: calling() });
  expect(error).toMatchObject({ stopReason, message: expect.stringContaining(ESCAPED) });
});

test("an escape does not hide a match from redaction", async () => {
  const tools = [failing("Card \u202a4111 1111 1111 1111", { onError: "stop" })];
  const { trace } = await run(step("Look.", { tools }), { model: calling(), redact: /\b\d{4}( \d{4}){3}/ });
  expect(trace.toJSONL()).not.toContain("4111");
});

test("a mark that reverses text is spelt out in a log, a plan and an evaluation's table", async () => {
  const job = step(HOSTILE, { label: HOSTILE });
  const model = scriptedModel([HOSTILE, HOSTILE]);
  const lines: string[] = [];
  await run(
    log(job, (line) => lines.push(line)),
    { model },
  );
  const report = await evaluate(job, [{ name: HOSTILE, input: "" }], { any: () => true }, { model });
  for (const text of [lines.join("\n"), String(await plan(job, { model })), String(report)]) {
    expect(text).toContain("\\u202eexe.txt");
    expect([text.includes("\u202e"), text.includes("\u001b")]).toEqual([false, false]);
  }
});
