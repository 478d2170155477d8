import type { Message } from "@proviso/core";
import { expect, test } from "vitest";
import { anthropic } from "../src/index.ts";

test.skipIf(!process.env.ANTHROPIC_API_KEY)("Claude calls a tool, then gives typed output", async () => {
  const model = anthropic("claude-haiku-5-5", { maxTokens: 4000 });
  const messages: Message[] = [
    { role: "user", content: [{ type: "text", text: "How many bolts are in stock? Use the tool." }] },
  ];
  const request = {
    messages,
    tools: [
      { name: "countBolts", description: "Counts the bolts in stock.", inputSchema: { type: "object" } },
    ],
    output: { type: "object", properties: { count: { type: "integer", minimum: 0 } }, required: ["count"] },
    signal: AbortSignal.timeout(55_000),
  };

  const { content, native } = await model.generate(request);
  const calls = content.filter((part) => part.type === "tool_call");
  expect(calls).toMatchObject([{ name: "countBolts" }]);
  messages.push(
    { role: "assistant", content, native },
    {
      role: "user",
      content: calls.map(({ id }) => ({ type: "tool_result", callId: id, text: "417", isError: false })),
    },
  );

  const answer = (await model.generate(request)).content.findLast((part) => part.type === "text");
  expect(JSON.parse(answer?.text ?? "null")).toEqual({ count: 417 });
});
