import type Anthropic from "@anthropic-ai/sdk";
import { type JsonSchema, type ModelRequest, misconfigured, type ToolSpec } from "@proviso/core";
import { toMessages } from "./messages.ts";
import { type AnthropicOptions, DEFAULT_MAX_TOKENS } from "./options.ts";
import { toOutputSchema } from "./output-schema.ts";

/** The body of one request. It never forces a tool or sets sampling, both of which current models refuse. */
export function toRequestBody(
  model: string,
  { maxTokens = DEFAULT_MAX_TOKENS, promptCache = true, effort, thinking }: AnthropicOptions,
  request: ModelRequest,
): Anthropic.MessageCreateParamsNonStreaming {
  const tools = request.tools.map(toTool);
  const system: Anthropic.TextBlockParam[] = request.system?.trim()
    ? [{ type: "text", text: request.system }]
    : [];
  const format = request.output && toFormat(request.output);

  const cacheControl = promptCache && {
    type: "ephemeral" as const,
    ...(promptCache === "1h" && { ttl: promptCache }),
  };
  // The request's own marker follows the transcript, and serves the next turn. This second one ends the
  // fixed prefix, and serves other runs that have the same tools and system prompt.
  const prefixEnd = system.at(-1) ?? tools.at(-1);
  if (cacheControl && prefixEnd) prefixEnd.cache_control = cacheControl;

  return {
    model,
    max_tokens: maxTokens,
    ...(tools.length > 0 && { tools }),
    ...(system.length > 0 && { system }),
    messages: toMessages(request.messages),
    ...((format || effort) && { output_config: { format, effort } }),
    ...(thinking && { thinking: thinking as Anthropic.ThinkingConfigParam }),
    ...(cacheControl && { cache_control: cacheControl }),
  };
}

function toTool({ name, description, inputSchema }: ToolSpec): Anthropic.Tool {
  return {
    name,
    ...(description && { description }),
    input_schema: inputSchema as Anthropic.Tool.InputSchema,
  };
}

function toFormat(output: JsonSchema): Anthropic.JSONOutputFormat {
  const schema = toOutputSchema(output);
  if (!schema) throw misconfigured("Anthropic cannot hold a reply to this schema. Ask supportsOutput first.");
  return { type: "json_schema", schema };
}
