import type { Block } from "./wire.ts";

/** One server-sent event. The SDK skips any that has no `event:` line. */
export function event(type: string, fields: object = {}): string {
  return `event: ${type}\ndata: ${JSON.stringify({ type, ...fields })}\n\n`;
}

/** A whole message as the events that would stream it. The last two carry the stop reason and the end. */
export function toEvents(message: { content: Block[]; stop_reason: string; usage: object }): string[] {
  const { content, stop_reason, usage } = message;
  return [
    event("message_start", { message: { ...message, content: [], stop_reason: null } }),
    event("ping"),
    ...content.flatMap((block, index) => {
      const [content_block, ...deltas] = split(block);
      return [
        event("content_block_start", { index, content_block }),
        ...deltas.map((delta) => event("content_block_delta", { index, delta })),
        event("content_block_stop", { index }),
      ];
    }),
    event("message_delta", { delta: { stop_reason }, usage }),
    event("message_stop"),
  ];
}

function split(block: Block): Block[] {
  switch (block.type) {
    case "text":
      return [
        { ...block, text: "" },
        { type: "text_delta", text: block.text },
      ];
    case "tool_use":
      return [
        { ...block, input: {} },
        { type: "input_json_delta", partial_json: JSON.stringify(block.input) },
      ];
    case "thinking":
      return [
        { ...block, thinking: "", signature: "" },
        { type: "thinking_delta", thinking: block.thinking },
        { type: "signature_delta", signature: block.signature },
      ];
    default:
      return [block];
  }
}
