import type { Message, UserMessage } from "@proviso/core";
import type { ModelMessage } from "ai";

/** What guards read of the AI SDK's messages: the words of the user and the program, and the results that were untrusted. */
export function transcriptOf(messages: readonly ModelMessage[]): Message[] {
  return messages.flatMap(({ role, content }): Message[] => {
    if (role === "assistant") return [];
    const parts = typeof content === "string" ? [{ type: "text" as const, text: content }] : content;
    const kept = parts.flatMap((part): UserMessage["content"] => {
      if (part.type === "text") return [{ type: "text", text: part.text }];
      if (part.type !== "tool-result") return [];
      const text = JSON.stringify(part.output);
      const { toolCallId: callId } = part;
      return text.includes("<untrusted")
        ? [{ type: "tool_result", callId, text, isError: false, untrusted: true }]
        : [];
    });
    return kept.length > 0 ? [{ role: "user", content: kept }] : [];
  });
}

/** The parts of the model's messages, such as its calls and the requests for their approval. */
export function assistantParts(messages: readonly ModelMessage[]) {
  return messages.flatMap(({ role, content }) =>
    role === "assistant" && typeof content !== "string" ? content : [],
  );
}
