import type { Message } from "../model/message.ts";
import { toText } from "../schema/to-json.ts";

/** About what providers charge for an image, which they scale down first. */
const IMAGE_TOKENS = 1600;
/** A page of a PDF is some thousands of tokens, and some tens of thousands of bytes. */
const PDF_BYTES_PER_TOKEN = 25;
export const CHARACTERS_PER_TOKEN = 4;

const known = new WeakMap<Message, number>();

/** An estimate, since each model has its own tokenizer. A character outside ASCII counts for more. */
export function tokensInText(text: string): number {
  const extraBytes = Buffer.byteLength(text) - text.length;
  return Math.ceil(text.length / CHARACTERS_PER_TOKEN + extraBytes / 3);
}

export function tokensInPart(part: Message["content"][number]): number {
  if (part.type === "file")
    return Math.max(
      IMAGE_TOKENS,
      part.mediaType === "application/pdf" ? Math.ceil(part.data.length / PDF_BYTES_PER_TOKEN) : 0,
    );
  if (part.type === "tool_call") return 10 + tokensInText(part.name + toText(part.arguments));
  if (part.type === "text") return tokensInText(part.text);
  return 10 + tokensInText(part.text) + sum(part.files ?? [], tokensInPart);
}

export function tokensInMessage(message: Message): number {
  let tokens = known.get(message);
  if (tokens === undefined) {
    // Thinking, and what a server tool found, are only in the provider's own form.
    const native = message.role === "assistant" && message.native ? toText(message.native.content) : "";
    tokens =
      4 + Math.max(sum<Message["content"][number]>(message.content, tokensInPart), tokensInText(native));
    known.set(message, tokens);
  }
  return tokens;
}

export function tokensIn(messages: readonly Message[]): number {
  return sum(messages, tokensInMessage);
}

export function sum<T>(items: readonly T[], amount: (item: T) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}
