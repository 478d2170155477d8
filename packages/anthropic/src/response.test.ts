import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { readStream } from "./response.ts";

test("a stream builds blocks of a kind that it does not know, and passes over other novelties", async () => {
  const delta = (index: number, fields: object) => ({ type: "content_block_delta", index, delta: fields });
  const events = Readable.from([
    { type: "message_start", message: { content: [], usage: { input_tokens: 7, output_tokens: 1 } } },
    { type: "novel_event" },
    { type: "content_block_start", index: 0, content_block: { type: "compaction", content: null } },
    delta(0, { type: "compaction_delta", content: "So ", encrypted_content: null }),
    delta(0, { type: "compaction_delta", content: "far", encrypted_content: "x" }),
    { type: "content_block_start", index: 1, content_block: { type: "text", text: "Hi" } },
    delta(1, { type: "novel_delta", mood: "glad" }),
    { type: "content_block_start", index: 2, content_block: { type: "thinking", thinking: "" } },
    delta(2, { type: "thinking_delta", thinking: "Hm", estimated_tokens: 50 }),
    delta(2, { type: "thinking_delta", estimated_tokens: 60 }),
    {
      type: "message_delta",
      delta: { stop_reason: "end_turn" },
      usage: { input_tokens: null, output_tokens: 9 },
    },
    { type: "message_stop" },
  ]);
  expect(await readStream(events, { messages: [], tools: [], signal: new AbortController().signal })).toEqual(
    {
      content: [
        { type: "compaction", content: "So far", encrypted_content: "x" },
        { type: "text", text: "Hi" },
        { type: "thinking", thinking: "Hm" },
      ],
      stop_reason: "end_turn",
      usage: { input_tokens: 7, output_tokens: 9 },
    },
  );
});
