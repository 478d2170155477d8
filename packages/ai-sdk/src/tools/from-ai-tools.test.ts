import { jsonSchema, tool } from "ai";
import { run, step } from "proviso";
import { fromAiTools } from "proviso/ai-sdk";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod/v3";

const cents = { type: "object", properties: { cents: { type: "number", minimum: 1 } }, required: ["cents"] };

test.each([
  ["zod 4", z.object({ cents: z.number().min(1) })],
  ["zod 3", z3.object({ cents: z3.number().min(1) })],
  ["JSON Schema", jsonSchema(cents)],
  ["a lazy schema", () => jsonSchema(cents)],
])("a tool with %s runs in a step, under its schema and a contract", async (_, inputSchema) => {
  const execute = vi.fn(async (input) => ({ refunded: input.cents }));
  const tools = fromAiTools(
    { refund: tool({ description: "Refunds.", inputSchema, execute }) },
    { refund: { effect: "write", context: "acme", require: [[(input) => input.cents < 100, "Too much."]] } },
  );
  const calls = [0, 100, 5].map((cents) => ({ toolCalls: [{ name: "refund", arguments: { cents } }] }));
  const { messages } = await run(step("Refund.", { tools: [tools] }), {
    model: scriptedModel([...calls, "Done."]),
  });
  const results = messages.flatMap(({ content }) => content).filter(({ type }) => type === "tool_result");
  expect(results.map(({ text }) => text)).toEqual([
    expect.stringMatching(/Invalid arguments.*cents/s),
    expect.stringContaining("Too much."),
    '{"refunded":5}',
  ]);
  expect(execute.mock.calls).toEqual([
    [
      { cents: 5 },
      { toolCallId: results[2].callId, messages: [], abortSignal: expect.any(AbortSignal), context: "acme" },
    ],
  ]);
  expect(tools.specs()).toMatchObject([
    { description: expect.stringMatching(/^Refunds\./), effect: "write", inputSchema: cents },
  ]);
});

test("needsApproval becomes approval", async () => {
  const inputSchema = z.object({ cents: z.number() });
  const tools = fromAiTools({
    pay: tool({ inputSchema, needsApproval: ({ cents }) => cents > 9, execute: () => "Paid." }),
  });
  expect((await tools.call("pay", { cents: 1 })).text).toBe("Paid.");
  expect((await tools.call("pay", { cents: 10 })).stopReason).toBe("needs_approval");
});

test("the model sees only what toModelOutput gives, and a postcondition sees the last result", async () => {
  const find = tool({
    inputSchema: z.object({ id: z.number() }),
    async *execute({ id }) {
      yield { name: "…" };
      yield { id, name: "Ann", hash: "secret" };
    },
    toModelOutput: ({ output }) => ({ type: "text", value: output.name }),
  });
  const ensure = [[(user) => user.id === 1, (user) => `Not user ${user.id}.`]];
  const tools = fromAiTools({ find }, { find: { ensure } });
  expect((await tools.call("find", { id: 1 })).text).toBe("Ann");
  expect((await tools.call("find", { id: 2 })).text).toContain("Not user 2.");
});

test.each([
  ["its own body", undefined],
  ["a mock", { find: ({ id }) => ({ id, name: "Ann" }) }],
])("with toModelOutput and %s, every kind of postcondition sees the result", async (_, toolMocks) => {
  const find = tool({
    inputSchema: z.object({ id: z.number() }),
    execute: ({ id }) => ({ id, name: "Ann" }),
    toModelOutput: ({ output }) => ({ type: "text", value: output.name }),
  });
  const contracts = {
    ensure: [({ id }) => id !== 2 || "Not two."],
    ensureChange: [
      [() => (user) => user.id !== 3, (user) => `Not user ${user.id}.`],
      async () => (user) => user.id !== 4 || "Not four.",
    ],
  };
  const toolCalls = [1, 2, 3, 4].map((id) => ({ name: "find", arguments: { id } }));
  const { messages } = await run(step("Find.", { tools: [fromAiTools({ find }, { find: contracts })] }), {
    model: scriptedModel([{ toolCalls }, "Done."]),
    toolMocks,
  });
  expect(messages[2].content).toMatchObject([
    { isError: false },
    ...["Not two.", "Not user 3.", "Not four."].map((text) => ({ text: expect.stringContaining(text) })),
  ]);
});

test("a misspelt name, or a tool that cannot run here, is refused at once", () => {
  const inputSchema = z.object({});
  expect(() => fromAiTools({ refund: tool({ inputSchema, execute() {} }) }, { refnud: {} })).toThrow(
    /refnud.*refund/,
  );
  expect(() => fromAiTools({ ask: tool({ inputSchema }) })).toThrow("ask has no execute");
});
