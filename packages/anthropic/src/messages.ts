import type Anthropic from "@anthropic-ai/sdk";
import { type FilePart, isRecord, type Message, type ToolResultPart } from "@proviso/core";
import { portableName, wellFormed } from "@proviso/provider";

/** A message as it is sent: always in blocks. */
export interface WireMessage {
  role: Message["role"];
  content: Anthropic.ContentBlockParam[];
}

/** A message in the API's form. Any native content must be this adapter's own. */
export function toMessage(message: Message): WireMessage {
  if (message.role === "assistant" && Array.isArray(message.native?.content)) {
    return fromNative(message.native.content);
  }
  const parts: Message["content"][number][] = message.content;
  const results = parts.filter((part) => part.type === "tool_result");
  // Results must come first, and one that is an error can hold only text.
  const ordered = [
    ...results,
    ...results.flatMap(({ isError, files = [] }) => (isError ? files : [])),
    ...parts.filter((part) => part.type !== "tool_result"),
  ];
  return { role: message.role, content: ordered.map(toBlock).filter(isNotBlank) };
}

/** A reply's blocks as they came, but for the blank text, made-up names and broken tool input that the API will not take back. */
export function fromNative(blocks: readonly unknown[]): WireMessage {
  const content = (blocks as Anthropic.ContentBlockParam[])
    .filter(isNotBlank)
    .map((block) =>
      block.type === "tool_use"
        ? { ...block, name: portableName(block.name), input: isRecord(block.input) ? block.input : {} }
        : block,
    );
  return { role: "assistant", content };
}

function isNotBlank(block: Anthropic.ContentBlockParam): boolean {
  return block.type !== "text" || block.text.trim() !== "";
}

function toBlock(part: Message["content"][number]): Anthropic.ContentBlockParam {
  switch (part.type) {
    case "text":
      return { type: "text", text: wellFormed(part.text) };
    case "file":
      return toFileBlock(part);
    case "tool_call":
      return {
        type: "tool_use",
        id: part.id,
        name: portableName(part.name),
        // Another provider's broken arguments can be in the transcript, and the API takes only an object.
        input: isRecord(part.arguments) ? part.arguments : {},
      };
    case "tool_result":
      return {
        type: "tool_result",
        tool_use_id: part.callId,
        ...resultContent(part),
        ...(part.isError && { is_error: true }),
      };
  }
}

function resultContent({ text, isError, files = [] }: ToolResultPart) {
  if (!text.trim() && !isError) return files.length > 0 ? { content: files.map(toFileBlock) } : {};
  const said = wellFormed(text.trim() ? text : "Failed.");
  return {
    content:
      files.length > 0 && !isError
        ? [{ type: "text" as const, text: said }, ...files.map(toFileBlock)]
        : said,
  };
}

function toFileBlock({
  mediaType,
  data,
  name,
}: FilePart): Anthropic.ImageBlockParam | Anthropic.DocumentBlockParam {
  return mediaType === "application/pdf"
    ? {
        type: "document",
        source: { type: "base64", media_type: mediaType, data },
        ...(name && { title: name }),
      }
    : { type: "image", source: { type: "base64", media_type: mediaType, data } };
}
