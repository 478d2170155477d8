import { checkOptions, is, type ModelReply, type ModelRequest, type TokenUsage } from "@proviso/core";
import { encode } from "./encode.ts";

/** Text, calls to tools, a typed answer, or an error for the request to fail with. */
export type ScriptedReply =
  | string
  | ((
      | { text: string }
      | { toolCalls: readonly { name: string; arguments?: unknown }[]; text?: string }
      | { value: unknown }
    ) & { usage?: Partial<TokenUsage> })
  | Error;

const USAGE_RULES = {
  inputTokens: is.countOrZero,
  outputTokens: is.countOrZero,
  cacheReadTokens: is.countOrZero,
  cacheWriteTokens: is.countOrZero,
  reasoningTokens: is.countOrZero,
};

/** Throws unless `usage` is absent or is counts of tokens. */
export function checkUsage(usage: unknown): void {
  checkOptions("scriptedModel: usage", usage ?? {}, USAGE_RULES);
}

/** What a model would send for this reply. `index` keeps call ids unique. */
export function replyOf(
  reply: ScriptedReply,
  request: ModelRequest,
  index: number,
  usual?: Partial<TokenUsage>,
): ModelReply {
  if (reply instanceof Error) throw reply;
  const content = contentOf(reply, request, index);
  const usage = (typeof reply === "string" ? undefined : reply.usage) ?? usual;
  checkUsage(usage);
  return { content, finish: "complete", ...(usage && { usage }) };
}

function contentOf(
  reply: Exclude<ScriptedReply, Error>,
  { output, tools }: ModelRequest,
  index: number,
): ModelReply["content"] {
  if (typeof reply === "string") return saying(reply);
  if ("value" in reply && reply.value !== undefined)
    return saying(JSON.stringify(encode(reply.value, output)));
  const calls = (("toolCalls" in reply && reply.toolCalls) || []).map((call, position) => ({
    type: "tool_call" as const,
    id: `call_${index}_${position}`,
    name: call.name,
    arguments: encode(call.arguments ?? {}, tools.find(({ name }) => name === call.name)?.inputSchema),
  }));
  return [...saying("text" in reply ? reply.text : undefined), ...calls];
}

function saying(text: string | undefined): ModelReply["content"] {
  return text ? [{ type: "text", text }] : [];
}
