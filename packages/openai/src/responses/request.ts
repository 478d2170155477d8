import type {
  AssistantMessage,
  FilePart,
  Message,
  ModelRequest,
  TextPart,
  ToolResultPart,
  ToolSpec,
  UserMessage,
} from "@proviso/core";
import { portableName, transcriptFor, wellFormed, withExtras } from "@proviso/provider";
import type OpenAI from "openai";
import type { OpenAIOptions } from "../options.ts";
import { argumentsText, dataUrl, pdfName, resultText } from "../parts.ts";
import { toFormat, toOpenSchema, toStrictSchema } from "../schemas.ts";

/** Marks the native content that this adapter wrote, and may send back. */
export const PROVIDER = "openai";

/** Models from before reasoning, which have been known to refuse a request to include it. */
const WITHOUT_REASONING = /^(ft:)?(chat)?gpt-[34]/;

type Item = OpenAI.Responses.ResponseInputItem;

/** The body of one request. Replies in `unreadable` go without their native form. */
export function toRequestBody(
  model: string,
  options: OpenAIOptions,
  request: ModelRequest,
  unreadable: WeakSet<Message>,
): OpenAI.Responses.ResponseCreateParamsNonStreaming {
  const { maxTokens, effort, serverTools = [] } = options;
  const tools = [...serverTools, ...request.tools.map(toTool)] as OpenAI.Responses.Tool[];
  const messages = request.messages.map((message) =>
    unreadable.has(message) ? { ...message, native: undefined } : message,
  );
  const body: OpenAI.Responses.ResponseCreateParamsNonStreaming = {
    model,
    store: false,
    ...(!WITHOUT_REASONING.test(model) && { include: ["reasoning.encrypted_content"] }),
    ...(request.system?.trim() && { instructions: wellFormed(request.system) }),
    ...(tools.length > 0 && { tools }),
    input: transcriptFor(PROVIDER, messages).flatMap((message) =>
      message.role === "user" ? fromUser(message) : fromAssistant(message),
    ),
    ...(request.output && { text: { format: { type: "json_schema", ...toFormat(request.output) } } }),
    ...(maxTokens && { max_output_tokens: maxTokens }),
    ...(effort && { reasoning: { effort } }),
  };
  return withExtras(body, options);
}

function toTool({
  name,
  description,
  inputSchema,
  providerOptions,
}: ToolSpec): OpenAI.Responses.FunctionTool {
  const own = providerOptions?.openai;
  const strict = own?.strict === false ? undefined : toStrictSchema(inputSchema);
  return {
    ...own,
    type: "function",
    name,
    ...(description && { description }),
    parameters: strict ?? toOpenSchema(inputSchema),
    strict: strict !== undefined,
  };
}

function fromUser({ content }: UserMessage): Item[] {
  const results = content.filter((part) => part.type === "tool_result").map(toOutput);
  const rest = content.filter((part) => part.type !== "tool_result").map(toContent);
  return rest.length > 0 ? [...results, { role: "user", content: rest }] : results;
}

function toOutput(result: ToolResultPart): Item {
  const { callId, files = [] } = result;
  const text = resultText(result);
  const output = files.length > 0 ? [{ type: "text" as const, text }, ...files].map(toContent) : text;
  return { type: "function_call_output", call_id: callId, output };
}

function toContent(part: TextPart | FilePart): OpenAI.Responses.ResponseInputContent {
  if (part.type === "text") return { type: "input_text", text: wellFormed(part.text) };
  return part.mediaType === "application/pdf"
    ? { type: "input_file", filename: pdfName(part), file_data: dataUrl(part) }
    : { type: "input_image", image_url: dataUrl(part), detail: "auto" };
}

function fromAssistant({ content, native }: AssistantMessage): Item[] {
  if (Array.isArray(native?.content)) return replayable(native.content);
  return content.map((part) =>
    part.type === "text"
      ? { role: "assistant", content: wellFormed(part.text) }
      : {
          type: "function_call",
          call_id: part.id,
          name: portableName(part.name),
          arguments: argumentsText(part.arguments),
        },
  );
}

/** A reply's items as they came, but for the reasoning and made-up names that the API would refuse. */
function replayable(items: Item[]): Item[] {
  // Reasoning must be followed by what it led to.
  const led = items
    .slice(0, items.findLastIndex(({ type }) => type !== "reasoning") + 1)
    .map((item) => (item.type === "function_call" ? { ...item, name: portableName(item.name) } : item));
  if (led.every((item) => item.type !== "reasoning" || item.encrypted_content)) return led;
  // Without its content it would be looked for in storage, and an item's id would ask for the reasoning before it.
  return led.flatMap((item) =>
    item.type === "function_call" || item.type === "message" ? [{ ...item, id: undefined } as Item] : [],
  );
}
