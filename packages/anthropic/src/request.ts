import type Anthropic from "@anthropic-ai/sdk";
import { type JsonSchema, type ModelRequest, misconfigured, type ToolSpec } from "@proviso/core";
import { wellFormed, withExtras } from "@proviso/provider";
import { toInputSchema } from "./input-schema.ts";
import type { WireMessage } from "./messages.ts";
import { type AnthropicOptions, DEFAULT_MAX_TOKENS } from "./options.ts";
import { toOutputSchema } from "./output-schema.ts";

/** The body of one request, less its messages. It never forces a tool or sets sampling, which current models refuse. */
export function toRequestBody(
  model: string,
  options: AnthropicOptions,
  request: ModelRequest,
): Anthropic.MessageCreateParamsNonStreaming {
  const { maxTokens = DEFAULT_MAX_TOKENS, effort, thinking, client } = options;
  const system: Anthropic.TextBlockParam[] = request.system?.trim()
    ? [{ type: "text", text: wellFormed(request.system) }]
    : [];
  const format = request.output && toFormat(request.output);

  const cacheControl = markerFor(options);
  // The request's own marker follows the transcript, and serves the next turn. This second one ends the
  // fixed prefix, and serves other runs that have the same tools and system prompt.
  if (cacheControl && system[0]) system[0].cache_control = cacheControl;
  const tools = toolsFor(request.tools, options, system[0] ? false : cacheControl);

  const body: Anthropic.MessageCreateParamsNonStreaming = {
    model,
    max_tokens: maxTokens,
    messages: [],
  };
  if (tools.length > 0) body.tools = tools;
  if (system.length > 0) body.system = system;
  if (format || effort) body.output_config = { format, effort };
  if (thinking) body.thinking = thinking as Anthropic.ThinkingConfigParam;
  if (cacheControl && !client) body.cache_control = cacheControl;
  return withExtras(body, options);
}

function markerFor({ promptCache = true }: AnthropicOptions): Anthropic.CacheControlEphemeral | false {
  return (
    promptCache && (promptCache === "1h" ? { type: "ephemeral", ttl: promptCache } : { type: "ephemeral" })
  );
}

const converted = new WeakMap<
  ModelRequest["tools"],
  { options: AnthropicOptions; isMarked: boolean; tools: Anthropic.ToolUnion[] }
>();

/** The same list each turn, so that it is converted and serialised once. */
function toolsFor(
  specs: ModelRequest["tools"],
  options: AnthropicOptions,
  marker: Anthropic.CacheControlEphemeral | false,
): Anthropic.ToolUnion[] {
  const known = converted.get(specs);
  if (known?.options === options && known.isMarked === !!marker) return known.tools;
  const { serverTools = [] } = options;
  const clash = serverTools.find(({ name }) => specs.some((tool) => tool.name === name));
  if (clash)
    throw misconfigured(`A tool and one of serverTools are both named ${clash.name}. Rename the tool.`);
  // Copies, since the last may be given the marker.
  const tools = [...serverTools.map((tool) => ({ ...tool }) as Anthropic.ToolUnion), ...specs.map(toTool)];
  // A tool that is loaded only when it is searched for is no part of the prefix, and cannot be marked.
  const last = tools.findLast((tool) => !Reflect.get(tool, "defer_loading"));
  if (marker && last) last.cache_control = marker;
  converted.set(specs, { options, isMarked: !!marker, tools });
  return tools;
}

const toolsAsJson = new WeakMap<object, string>();

/** A body as JSON, from the pieces that earlier turns have serialised already. */
export function serialised(body: Anthropic.MessageCreateParams, messagesJson: string): string {
  const { tools } = body;
  const rest = { ...body, tools: undefined, messages: undefined };
  if (tools && !toolsAsJson.has(tools)) toolsAsJson.set(tools, `,"tools":${JSON.stringify(tools)}`);
  return `${JSON.stringify(rest).slice(0, -1)}${tools ? toolsAsJson.get(tools) : ""},"messages":[${messagesJson}]}`;
}

/** A client may be for another cloud, which need not know the request's own cache marker. All take one on a block. */
export function marked(messages: WireMessage[], options: AnthropicOptions): WireMessage[] {
  const cache_control = options.client && markerFor(options);
  if (!cache_control) return messages;
  const index = messages.findLastIndex(({ role }) => role === "user");
  const content = messages[index]?.content;
  if (!content) return messages;
  const last = { ...content.at(-1), cache_control } as Anthropic.ContentBlockParam;
  return messages.with(index, { role: "user", content: content.with(-1, last) });
}

function toTool({ name, description, inputSchema, providerOptions }: ToolSpec): Anthropic.Tool {
  const own = providerOptions?.anthropic;
  const strict = own?.strict ? toOutputSchema(inputSchema) : undefined;
  return {
    ...own,
    name,
    ...(description && { description }),
    input_schema: (strict ?? toInputSchema(inputSchema)) as Anthropic.Tool.InputSchema,
  };
}

function toFormat(output: JsonSchema): Anthropic.JSONOutputFormat {
  const schema = toOutputSchema(output);
  if (!schema) throw misconfigured("Anthropic cannot hold a reply to this schema. Ask supportsOutput first.");
  return { type: "json_schema", schema };
}
