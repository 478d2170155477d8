import {
  type AssistantMessage,
  type FilePart,
  isRecord,
  type Message,
  type ModelRequest,
  misconfigured,
  type TextPart,
  type ToolResultPart,
  type UserMessage,
} from "@proviso/core";
import { portableName, transcriptFor, wellFormed, withExtras } from "@proviso/provider";
import type OpenAI from "openai";
import type { ChatOptions } from "../options.ts";
import { argumentsText, dataUrl, pdfName, resultText } from "../parts.ts";
import { toFormat, toOpenSchema } from "../schemas.ts";
import type { Dialect } from "./dialect.ts";
import { toPlainSchema } from "./plain-schema.ts";

type WireMessage = OpenAI.ChatCompletionMessageParam;

/** The body of one request. It has no field that was not asked for, since servers differ in what they refuse. */
export function toRequestBody(
  model: string,
  dialect: Dialect,
  options: ChatOptions,
  request: ModelRequest,
): OpenAI.ChatCompletionCreateParamsNonStreaming {
  const { maxTokens, effort, structuredOutput } = options;
  const tools = request.tools.map(({ name, description, inputSchema, providerOptions }) => ({
    type: "function" as const,
    function: {
      ...providerOptions?.[dialect.provider],
      name,
      ...(description && { description }),
      parameters: dialect.toolSchemas === "plain" ? toPlainSchema(inputSchema) : toOpenSchema(inputSchema),
    },
  }));
  const format = request.output && toFormat(request.output);
  const isEnforced = format && (tools.length === 0 || structuredOutput === "with-tools");
  // Local servers hold the model to a format without showing it, so it is told in words as well.
  const told =
    format && `Give your final answer as JSON alone, fitting this schema: ${JSON.stringify(format.schema)}`;
  const system = [request.system, told].filter((text) => text?.trim()).join("\n\n");

  const body: OpenAI.ChatCompletionCreateParamsNonStreaming = {
    model,
    ...(tools.length > 0 && { tools }),
    messages: [
      ...(system ? [{ role: "system" as const, content: wellFormed(system) }] : []),
      ...alternating(transcriptFor(dialect.nativeTag, request.messages)).flatMap((message) =>
        message.role === "user" ? fromUser(message, dialect) : fromAssistant(message, dialect),
      ),
    ],
    ...(isEnforced && { response_format: { type: "json_schema", json_schema: format } }),
    ...(maxTokens && { [dialect.maxTokensField]: maxTokens }),
    ...(effort && { reasoning_effort: effort }),
  };
  return withExtras(body, options);
}

/** Joins the user's neighbouring messages, as after an empty reply. Some chat templates refuse two in a row. */
function alternating(messages: readonly Message[]): Message[] {
  const joined: Message[] = [];
  for (const message of messages) {
    const last = joined.at(-1);
    if (last?.role === "user" && message.role === "user") {
      joined.splice(-1, 1, { role: "user", content: [...last.content, ...message.content] });
    } else joined.push(message);
  }
  return joined;
}

function fromUser({ content }: UserMessage, dialect: Dialect): WireMessage[] {
  const results = content.filter((part) => part.type === "tool_result");
  const messages: WireMessage[] = results.map((result) => ({
    role: "tool",
    tool_call_id: result.callId,
    content: resultText(result),
  }));
  const rest = [
    ...results.flatMap((result) => filesOf(result, dialect)),
    ...content.filter((part) => part.type !== "tool_result"),
  ];
  if (rest.length === 0) return messages;
  // Some servers take only a string, unless the model can see.
  const body = rest.every((part) => part.type === "text")
    ? wellFormed(rest.map(({ text }) => text).join("\n\n"))
    : rest.map((part) => toContent(part, dialect));
  return [...messages, { role: "user", content: body }];
}

/** A tool's message holds only text, so its files follow in the user's. */
function filesOf({ callId, files = [] }: ToolResultPart, { unreadable }: Dialect): (TextPart | FilePart)[] {
  if (files.length === 0) return [];
  // The tool has run by now, so the step goes on, and the model is told what it is missing.
  const shown = files.map((file): TextPart | FilePart => {
    const kind = unreadable?.[file.mediaType]?.kind;
    return kind
      ? { type: "text", text: `${file.name ?? "A file"} is left out, because you cannot be sent ${kind}.` }
      : file;
  });
  return [{ type: "text", text: `Files from the result of call ${callId}:` }, ...shown];
}

function toContent(
  part: TextPart | FilePart,
  { pdfPart, title, unreadable }: Dialect,
): OpenAI.ChatCompletionContentPart {
  if (part.type === "text") return { type: "text", text: wellFormed(part.text) };
  const refused = unreadable?.[part.mediaType];
  if (refused) throw misconfigured(`${title} cannot read ${refused.kind}. Send ${refused.instead}.`);
  if (part.mediaType !== "application/pdf" || pdfPart === "image_url") {
    return { type: "image_url", image_url: { url: dataUrl(part) } };
  }
  return { type: "file", file: { filename: pdfName(part), file_data: dataUrl(part) } };
}

function fromAssistant({ content, native }: AssistantMessage, { foreignCall }: Dialect): WireMessage {
  if (isRecord(native?.content)) {
    const own = native.content.tool_calls as OpenAI.ChatCompletionMessageFunctionToolCall[] | undefined;
    const tool_calls = own?.map((call) => ({
      ...call,
      function: { ...call.function, name: portableName(call.function.name) },
    }));
    return { ...native.content, role: "assistant", ...(tool_calls && { tool_calls }) };
  }
  const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
  const calls = content
    .filter((part) => part.type === "tool_call")
    .map(({ id, name, arguments: sent }, index) => ({
      id,
      type: "function" as const,
      function: { name: portableName(name), arguments: argumentsText(sent) },
      ...(index === 0 && foreignCall),
    }));
  return {
    role: "assistant",
    ...(text && { content: wellFormed(text) }),
    ...(calls.length > 0 && { tool_calls: calls }),
  };
}
