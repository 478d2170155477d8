import type Anthropic from "@anthropic-ai/sdk";
import { type FilePart, isRecord, type Message, type ToolResultPart } from "@proviso/core";
import { portableName, wellFormed } from "@proviso/provider";

type Part = Message["content"][number];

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
  const parts: Part[] = message.content;
  const ordered = parts.length === 1 && !hasFilesOfError(parts[0]) ? parts : resultsFirst(parts);
  return { role: message.role, content: keeping(ordered.map(toBlock), isNotBlank) };
}

function hasFilesOfError(part: Part | undefined): part is ToolResultPart {
  return part?.type === "tool_result" && part.isError && !!part.files;
}

/** Results must come first, and one that is an error can hold only text. */
function resultsFirst(parts: readonly Part[]): Part[] {
  return [
    ...parts.filter((part) => part.type === "tool_result"),
    ...parts.filter(hasFilesOfError).flatMap(({ files = [] }) => files),
    ...parts.filter((part) => part.type !== "tool_result"),
  ];
}

/** As `filter`, but with no copy if all are kept. A filtered list has spare room, which a long transcript would hold on to. */
export function keeping<Item>(items: Item[], isKept: (item: Item) => boolean): Item[] {
  return items.every(isKept) ? items : items.filter(isKept);
}

/** A reply's blocks as they came, but for the blank text, made-up names and broken tool input that the API will not take back. */
export function fromNative(blocks: readonly unknown[]): WireMessage {
  const content = keeping(blocks as Anthropic.ContentBlockParam[], isNotBlank).map((block) => {
    if (block.type !== "tool_use") return block;
    const [name, input] = [portableName(block.name), isRecord(block.input) ? block.input : {}];
    return name === block.name && input === block.input ? block : { ...block, name, input };
  });
  return { role: "assistant", content };
}

function isNotBlank(block: Anthropic.ContentBlockParam): boolean {
  return block.type !== "text" || block.text.trim() !== "";
}

function toBlock(part: Part): Anthropic.ContentBlockParam {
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
