import {
  type AssistantMessage,
  type FilePart,
  isRecord,
  type Message,
  type ModelRequest,
  type UserMessage,
} from "@proviso/core";
import { portableName, transcriptFor, wellFormed } from "@proviso/provider";
import type { AssistantPart, PromptMessage } from "./specification.ts";

/** A request as the AI SDK's prompt. `keeps` is asked of each message, in order, whether its reasoning goes back. */
export function toPrompt(
  { system, messages }: ModelRequest,
  author: string,
  keeps: (message: Message) => boolean,
): PromptMessage[] {
  const toolNames = new Map<string, string>();
  const prompt = transcriptFor(author, messages).flatMap((message): PromptMessage[] => {
    const keepsReasoning = keeps(message);
    if (message.role === "user") return fromUser(message, toolNames);
    for (const part of message.content)
      if (part.type === "tool_call") toolNames.set(part.id, portableName(part.name));
    const content = partsOf(message).filter(({ type }) => keepsReasoning || !type.startsWith("reasoning"));
    return content.length > 0 ? [{ role: "assistant", content }] : [];
  });
  return system ? [{ role: "system", content: wellFormed(system) }, ...prompt] : prompt;
}

/** Providers refuse a call whose input is not an object, though a model may have written one. */
export function asInput(args: unknown): object {
  return isRecord(args) ? args : {};
}

function partsOf({ content, native }: AssistantMessage): AssistantPart[] {
  if (native) return native.content as AssistantPart[];
  return content.map((part) =>
    part.type === "text"
      ? textOf(part.text)
      : {
          type: "tool-call",
          toolCallId: part.id,
          toolName: portableName(part.name),
          input: asInput(part.arguments),
        },
  );
}

/** A result's files follow it in a user message, since many providers would send them in a result as base64 text. */
function fromUser({ content }: UserMessage, toolNames: ReadonlyMap<string, string>): PromptMessage[] {
  const results = content.filter((part) => part.type === "tool_result");
  const answers = results.map(({ callId, text, isError }) => ({
    type: "tool-result" as const,
    toolCallId: callId,
    toolName: toolNames.get(callId) ?? "",
    output: { type: isError ? ("error-text" as const) : ("text" as const), value: wellFormed(text) },
  }));
  const rest = content.flatMap((part) => {
    if (part.type !== "tool_result") return [part.type === "text" ? textOf(part.text) : fileOf(part)];
    if (!part.files?.length) return [];
    return [textOf(`The files in the result of call ${part.callId}:`), ...part.files.map(fileOf)];
  });
  return [
    ...(answers.length > 0 ? [{ role: "tool" as const, content: answers }] : []),
    ...(rest.length > 0 ? [{ role: "user" as const, content: rest }] : []),
  ];
}

function textOf(text: string) {
  return { type: "text" as const, text: wellFormed(text) };
}

function fileOf({ mediaType, data, name }: FilePart) {
  return { type: "file" as const, mediaType, data: { type: "data" as const, data }, filename: name };
}
