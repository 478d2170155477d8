import { isRecord, ModelError, type ModelReply, type ModelRequest } from "@proviso/core";
import { readArguments, readCall } from "@proviso/provider";
import type OpenAI from "openai";
import { errorBody, reported } from "../failure.ts";
import { FILTERED, outOfTokens } from "../parts.ts";
import type { Dialect } from "./dialect.ts";
import { Draft } from "./draft.ts";

const COMPLETE = new Set(
  "stop tool_calls function_call end_turn stop_sequence tool_use eos eos_token".split(" "),
);
/** The server or the model slipped, and may not next time. */
const SLIPS = /^(error|abort|insufficient_system_resource)$|malformed_function_call/;

/** A finished draft as a reply. Calls count by being there, since Gemini may end a turn of them with "stop". */
export function toReply(draft: Draft, dialect: Dialect): ModelReply {
  // Annotations belong to answers only, and some servers refuse them in a request.
  const { annotations: _, refusal, ...fields } = draft.fields;
  const text = String(fields.content ?? "");
  const calls = draft.calls.map((call) => ({
    ...call,
    // No server takes back a call with no name. Under this one it is corrected as any unknown tool is.
    name: call.name || "unnamed",
    parsed: readCall(call.json),
  }));
  const echoed = calls.map(({ id, name, json, parsed, extras }) => ({
    ...extras,
    id,
    type: "function",
    // Several servers refuse a transcript in which arguments are not an object, even their own.
    function: { name, arguments: isRecord(parsed.arguments) && json.trim() ? json : "{}" },
  }));
  return {
    content: [
      ...(text.trim() ? [{ type: "text" as const, text }] : []),
      ...calls.map(({ id, name, parsed }) => ({ type: "tool_call" as const, id, name, ...parsed })),
    ],
    native: {
      provider: dialect.nativeTag,
      content: { ...fields, ...(calls.length > 0 && { tool_calls: echoed }) },
    },
    ...(refusal ? { finish: "refused", detail: String(refusal) } : toFinish(draft.finishReason, dialect)),
    usage: toUsage(draft.usage),
  };
}

/**
 * Groq answers a call that breaks its schema with a 400 that quotes the call. It is given as the reply, so that the
 * model is corrected as it would be anywhere else. Any other error is thrown again.
 */
export function rejectedCall(error: unknown, request: ModelRequest, dialect: Dialect): ModelReply {
  const { code, failed_generation: quoted } = errorBody(error);
  const call = code === "tool_use_failed" && typeof quoted === "string" && readArguments(quoted);
  if (!isRecord(call) || typeof call.name !== "string") throw error;
  const draft = new Draft(request);
  draft.readMessage({
    tool_calls: [{ function: { name: call.name, arguments: call.arguments ?? call.parameters } }],
  });
  // An error has no counts, which does not mean that the server never gives any.
  return { ...toReply(draft, dialect), usage: {} };
}

function toFinish(given = "stop", { maker }: Dialect): Pick<ModelReply, "finish" | "detail" | "windowFull"> {
  const reason = given.toLowerCase();
  if (COMPLETE.has(reason)) return { finish: "complete" };
  if (reason === "length" || reason === "max_tokens") return outOfTokens(maker);
  if (reason === "model_length") return { ...outOfTokens(maker), windowFull: true };
  if (reason.startsWith("content_filter")) return FILTERED;
  if (SLIPS.test(reason)) throw reported({ message: `The reply ended with "${given}".` });
  throw new ModelError(`The reply stopped for a reason that Proviso does not know: "${given}".`);
}

function toUsage(usage: Partial<OpenAI.CompletionUsage> | undefined): ModelReply["usage"] {
  if (usage?.prompt_tokens == null && usage?.completion_tokens == null) return undefined;
  const inputTokens = usage.prompt_tokens ?? 0;
  const written = usage.completion_tokens ?? 0;
  // Gemini bills thinking as output, but counts it only in the total.
  const hidden = Math.max(0, (usage.total_tokens ?? 0) - inputTokens - written);
  return {
    inputTokens,
    outputTokens: written + hidden,
    cacheReadTokens: usage.prompt_tokens_details?.cached_tokens ?? 0,
    cacheWriteTokens: usage.prompt_tokens_details?.cache_write_tokens ?? 0,
    reasoningTokens: usage.completion_tokens_details?.reasoning_tokens || hidden,
  };
}
