import type Anthropic from "@anthropic-ai/sdk";
import { ModelError, type ModelReply } from "@proviso/core";
import { malformed, textIn } from "@proviso/provider";
import { type AnthropicOptions, DEFAULT_MAX_TOKENS } from "./options.ts";
import type { Received } from "./response.ts";
import { toUsage } from "./usage.ts";

/** The API's message as a reply, less its native form. */
export function toReply(message: Received, model: string, options: AnthropicOptions): ModelReply {
  checkNothingWaits(message.content, options);
  const content = toParts(message);
  const { finish, detail, windowFull } = toFinish(message, options.maxTokens ?? DEFAULT_MAX_TOKENS);
  const reply: ModelReply = { content, finish, usage: toUsage(message.usage, model) };
  if (detail) reply.detail = detail;
  if (windowFull) reply.windowFull = windowFull;
  return reply;
}

/** Some tools that Anthropic defines, such as `memory`, are for the caller to run, and the loop has no code for them. */
function checkNothingWaits(
  blocks: readonly Anthropic.ContentBlock[],
  { serverTools = [] }: AnthropicOptions,
) {
  for (const block of blocks) {
    if (block.type !== "tool_use") continue;
    const toolset = serverTools.length > 0 && Reflect.get(block, "toolset_name");
    if (!toolset && !serverTools.some(({ name }) => name === block.name)) continue;
    throw new ModelError(
      `Claude called ${toolset || block.name}, which the caller must run. serverTools can hold only tools that Anthropic runs itself, so take it out, and write it as a tool of your own.`,
    );
  }
}

function toParts({ content: blocks, unquoted = [] }: Received): ModelReply["content"] {
  const parts: ModelReply["content"] = [];
  for (const [index, block] of blocks.entries()) {
    const last = parts.at(-1);
    if (block.type === "tool_use") {
      const { id, name, input } = block;
      const call = { type: "tool_call" as const, id, name: textIn("Anthropic", name), arguments: input };
      parts.push(unquoted.length > 0 ? { ...call, unquoted } : call);
    } else if (block.type === "text") {
      if (typeof block.text !== "string") throw malformed("Anthropic");
      // Citations split one sentence over neighbouring blocks.
      if (last?.type === "text" && blocks[index - 1]?.type === "text") last.text += block.text;
      else parts.push({ type: "text", text: block.text });
    }
  }
  if (parts.every(({ type }) => type !== "text")) return parts;
  const kept = parts.filter((part) => part.type !== "text" || part.text.trim());
  // What is said on either side of a server tool would otherwise run together.
  for (const part of kept.filter((part) => part.type === "text").slice(1)) part.text = `\n\n${part.text}`;
  return kept;
}

function toFinish(
  message: Anthropic.Message,
  maxTokens: number,
): Pick<ModelReply, "finish" | "detail" | "windowFull"> {
  const reason: string | null = message.stop_reason;
  switch (reason) {
    case "end_turn":
    case "stop_sequence":
    case "tool_use":
      return { finish: "complete" };
    case "pause_turn":
    case "compaction":
      return { finish: "paused" };
    case "max_tokens":
      return {
        finish: "truncated",
        detail: `The reply reached its limit of ${maxTokens} tokens. Raise it with anthropic(id, { maxTokens }).`,
      };
    case "model_context_window_exceeded":
      return {
        finish: "truncated",
        detail: "The model's context window is full. Send less, or split the step.",
        windowFull: true,
      };
    case "refusal": {
      const { explanation, category } = message.stop_details ?? {};
      const detail = [explanation, category && `(category: ${category})`].filter(Boolean).join(" ");
      return { finish: "refused", ...(detail && { detail }) };
    }
    default:
      if (!reason) throw new ModelError("Anthropic's reply ended with no stop reason.", { transient: true });
      throw new ModelError(`Anthropic stopped for a reason that Proviso does not know: "${reason}".`);
  }
}
