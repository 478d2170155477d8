import { type ModelReply, misconfigured } from "@proviso/core";

/** Text, calls to tools, a typed answer, or an error for the request to fail with. */
export type ScriptedReply =
  | string
  | { toolCalls: readonly { name: string; arguments?: unknown }[]; text?: string }
  | { value: unknown }
  | Error;

/** What a model would send for this reply. `index` keeps call ids unique. */
export function contentOf(reply: ScriptedReply, index: number): ModelReply["content"] {
  if (reply instanceof Error) throw reply;
  if (typeof reply === "string") return reply ? [{ type: "text", text: reply }] : [];
  if (typeof reply === "object" && reply !== null) {
    if ("value" in reply && reply.value !== undefined) return contentOf(jsonText(reply.value), index);
    if ("toolCalls" in reply && Array.isArray(reply.toolCalls)) {
      const calls = reply.toolCalls.map((call, position) => ({
        type: "tool_call" as const,
        id: `call_${index}_${position}`,
        name: call.name,
        arguments: JSON.parse(jsonText(call.arguments ?? {})) as unknown,
      }));
      return [...contentOf(reply.text ?? "", index), ...calls];
    }
  }
  throw misconfigured(
    `scriptedModel: reply ${index + 1} must be text, { toolCalls }, { value } or an Error. Wrap a typed answer in { value }.`,
  );
}

function jsonText(value: unknown): string {
  return JSON.stringify(value, (_key, part: unknown) => (typeof part === "bigint" ? String(part) : part));
}
