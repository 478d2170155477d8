import type { Anthropic } from "@anthropic-ai/sdk";
import { isRecord, ModelError, type ModelRequest, readJson, storable } from "@proviso/core";
import { callIds, endedEarly, malformed, readCall, textIn } from "@proviso/provider";

type Block = Anthropic.ContentBlock & Record<string, unknown>;

/** A message, and the numbers in its calls that are kept as strings because JavaScript would round them. */
export type Received = Anthropic.Message & { unquoted?: string[] };

/** Spares nearly every reply a second reading. */
const MAY_ROUND = /[:,[]\s{0,200}-?(\d{16}|[\d.]{1,30}[eE]\+?\d{3})/;

/** For each body that was read exactly, the numbers in it that would have been rounded. */
const unquotedIn = new WeakMap<object, string[]>();

/** Has the SDK read a response without rounding the numbers in it. */
export function readingExactly(response: Response): Response {
  return Object.assign(response, { json: exactJson });
}

async function exactJson(this: Response): Promise<unknown> {
  const text = await this.text();
  const written = MAY_ROUND.test(text) && readJson(text);
  if (!written || written.fault !== undefined) return JSON.parse(text);
  if (isRecord(written.value)) unquotedIn.set(written.value, [...written.unquoted]);
  return written.value;
}

/** A plain response's message, its calls with ids that are new to the transcript. */
export function readMessage(message: Anthropic.Message, { messages }: ModelRequest): Received {
  if (!Array.isArray(message?.content) || !message.content.every(isRecord)) {
    throw new ModelError("The answer is not a Messages API reply. Check baseURL, and any proxy on the way.");
  }
  const idFor = callIds(messages);
  for (const block of message.content as Anthropic.ContentBlock[]) {
    if (block.type !== "tool_use") continue;
    block.id = idFor(block.id);
    block.input = storable(block.input);
  }
  const unquoted = unquotedIn.get(message);
  return unquoted ? { ...message, unquoted } : message;
}

/**
 * The same from a stream, with its deltas reported on the way. The SDK's own helper is not used, since it completes
 * broken tool input into something that looks valid.
 */
export async function readStream(
  events: AsyncIterable<Anthropic.RawMessageStreamEvent>,
  { messages, onDelta }: ModelRequest,
): Promise<Received> {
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
    if (block.type === "text") show(textIn("Anthropic", block.text));
    else if (hasText) gap = "\n\n";
    blocks.set(index, block);
  }

  function extend(block: Block, delta: Anthropic.RawContentBlockDelta): void {
    if (delta.type === "input_json_delta") {
      const json = textIn("Anthropic", delta.partial_json);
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
      block.thinking += textIn("Anthropic", delta.thinking);
    } else if (delta.type === `${block.type}_delta`) {
      // Text and compaction both grow in this way, so a newer kind of block is taken to do the same.
      for (const [field, more] of Object.entries(delta)) {
        if (field === "type" || more === null) continue;
        block[field] = typeof more === "string" ? `${block[field] ?? ""}${more}` : more;
      }
      if (delta.type === "text_delta") show(textIn("Anthropic", delta.text));
    }
  }

  for await (const event of events) {
    if (event.type === "message_start") message = event.message;
    else if (event.type === "content_block_start") start(event.index, event.content_block as Block);
    else if (event.type === "content_block_delta") {
      const block = blocks.get(event.index);
      // Its text or arguments would otherwise be lost, and the rest taken for the whole.
      if (!block) throw malformed("Anthropic");
      extend(block, event.delta);
    } else if (event.type === "message_delta" && message) {
      // The counts are running totals.
      message = { ...message, ...changed(event.delta), usage: { ...message.usage, ...changed(event.usage) } };
    } else if (event.type === "message_stop") isWhole = true;
  }
  if (!message || !isWhole) throw endedEarly("Anthropic");
  const unquoted = [...inputs].flatMap(([block, json]) => {
    const call = readCall(json);
    block.input = call.arguments;
    return call.unquoted ?? [];
  });
  return {
    ...message,
    ...(unquoted.length > 0 && { unquoted }),
    content: [...(message.content ?? []), ...blocks.values()],
  };
}

/** A delta has null where nothing has changed. */
function changed(delta: object | undefined): object {
  return Object.fromEntries(Object.entries(delta ?? {}).filter(([, value]) => value !== null));
}
