import type Anthropic from "@anthropic-ai/sdk";
import { ModelError, type ModelRequest } from "@proviso/core";
import { callIds, endedEarly, readArguments } from "@proviso/provider";

type Block = Anthropic.ContentBlock & Record<string, unknown>;

/** A plain response's message, its calls with ids that are new to the transcript. */
export function readMessage(message: Anthropic.Message, { messages }: ModelRequest): Anthropic.Message {
  if (!Array.isArray(message?.content)) {
    throw new ModelError("The answer is not a Messages API reply. Check baseURL, and any proxy on the way.");
  }
  const idFor = callIds(messages);
  for (const block of message.content) if (block.type === "tool_use") block.id = idFor(block.id);
  return message;
}

/**
 * The same from a stream, with its deltas reported on the way. The SDK's own helper is not used, since it completes
 * broken tool input into something that looks valid.
 */
export async function readStream(
  events: AsyncIterable<Anthropic.RawMessageStreamEvent>,
  { messages, onDelta }: ModelRequest,
): Promise<Anthropic.Message> {
  const idFor = callIds(messages);
  const blocks = new Map<number, Block>();
  const inputs = new Map<Block, string>();
  let message: Anthropic.Message | undefined;
  let isWhole = false;
  let hasText = false;
  let gap = "";

  function show(text: string): void {
    if (!text) return;
    onDelta?.({ type: "text", text: gap + text });
    hasText ||= text.trim() !== "";
    gap = "";
  }

  function start(index: number, block: Block): void {
    if (block.type === "tool_use") block.id = idFor(block.id);
    if (block.type === "text") show(block.text);
    else if (hasText) gap = "\n\n";
    blocks.set(index, block);
  }

  function extend(block: Block, delta: Anthropic.RawContentBlockDelta): void {
    if (delta.type === "input_json_delta") {
      const json = delta.partial_json;
      if (!json) return;
      inputs.set(block, (inputs.get(block) ?? "") + json);
      if (block.type === "tool_use")
        onDelta?.({ type: "tool_input", callId: block.id, name: block.name, json });
    } else if (delta.type === "citations_delta" && block.type === "text") {
      block.citations = [...(block.citations ?? []), delta.citation];
    } else if (delta.type === "signature_delta") {
      block.signature = delta.signature;
    } else if (delta.type === "thinking_delta" && block.type === "thinking") {
      // The delta may also hold a count of progress, which is no part of the block that must go back.
      block.thinking += delta.thinking;
    } else if (delta.type === `${block.type}_delta`) {
      // Text and compaction both grow in this way, so a newer kind of block is taken to do the same.
      for (const [field, more] of Object.entries(delta)) {
        if (field === "type" || more === null) continue;
        block[field] = typeof more === "string" ? `${block[field] ?? ""}${more}` : more;
      }
      if (delta.type === "text_delta") show(delta.text);
    }
  }

  for await (const event of events) {
    if (event.type === "message_start") message = event.message;
    else if (event.type === "content_block_start") start(event.index, event.content_block as Block);
    else if (event.type === "content_block_delta") {
      const block = blocks.get(event.index);
      if (block) extend(block, event.delta);
    } else if (event.type === "message_delta" && message) {
      // The counts are running totals.
      message = { ...message, ...changed(event.delta), usage: { ...message.usage, ...changed(event.usage) } };
    } else if (event.type === "message_stop") isWhole = true;
  }
  if (!message || !isWhole) throw endedEarly("Anthropic");
  for (const [block, json] of inputs) block.input = readArguments(json);
  return { ...message, content: [...(message.content ?? []), ...blocks.values()] };
}

/** A delta has null where nothing has changed. */
function changed(delta: object | undefined): object {
  return Object.fromEntries(Object.entries(delta ?? {}).filter(([, value]) => value !== null));
}
