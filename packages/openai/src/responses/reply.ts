import { ModelError, type ModelReply, type ModelRequest } from "@proviso/core";
import { callIds, readCall, textIn } from "@proviso/provider";
import type OpenAI from "openai";
import { reported } from "../failure.ts";
import type { OpenAIOptions } from "../options.ts";
import { argumentsJson, FILTERED, outOfTokens } from "../parts.ts";
import { Prose } from "./prose.ts";
import { PROVIDER } from "./request.ts";

type Response = OpenAI.Responses.Response;
type Item = OpenAI.Responses.ResponseOutputItem;

/** Items that wait for the caller to act, unless the same response holds their output. */
const FOR_THE_CALLER = /^(mcp_approval_request|(apply_patch|computer|custom_tool|local_shell|shell)_call)$/;

const ONLY_ITS_OWN = "serverTools can hold only tools that OpenAI runs itself.";

/** The error for a 200 from some other kind of server. */
export function notAResponse(): ModelError {
  return new ModelError(
    "The answer is not a Responses API reply. Check baseURL. For a Chat Completions server, use openaiCompatible().",
  );
}

/** A plain response as a reply. */
export function readResponse(response: Response, { messages }: ModelRequest): ModelReply {
  return toReply(response, callIds(messages));
}

/** A response as a reply. `idFor` names each of its calls in turn. */
export function toReply(response: Response, idFor: (sent: string) => string): ModelReply {
  if (response?.error) throw reported(response.error);
  if (!Array.isArray(response?.output)) throw notAResponse();
  const items = response.output.map((item) =>
    item.type === "function_call" ? { ...item, call_id: idFor(item.call_id) } : item,
  );
  return {
    content: toParts(items),
    native: { provider: PROVIDER, content: items },
    ...toFinish(response, items),
    usage: toUsage(response.usage, items),
  };
}

function toUsage(usage: Partial<Response["usage"]>, items: readonly Item[]): ModelReply["usage"] {
  if (usage?.input_tokens == null && usage?.output_tokens == null) return undefined;
  // Opening a page or looking through one is an item of the same type, but is not a search.
  const webSearches = items.filter(
    (item) => item.type === "web_search_call" && (item.action?.type ?? "search") === "search",
  ).length;
  const fileSearches = items.filter(({ type }) => type === "file_search_call").length;
  return {
    inputTokens: usage.input_tokens ?? 0,
    outputTokens: usage.output_tokens ?? 0,
    cacheReadTokens: usage.input_tokens_details?.cached_tokens ?? 0,
    cacheWriteTokens: usage.input_tokens_details?.cache_write_tokens ?? 0,
    reasoningTokens: usage.output_tokens_details?.reasoning_tokens ?? 0,
    ...(webSearches && { webSearches }),
    ...(fileSearches && { fileSearches }),
  };
}

function toParts(items: readonly Item[]): ModelReply["content"] {
  const parts: ModelReply["content"] = [];
  const prose = new Prose((text) => parts.push({ type: "text", text }));
  for (const [index, item] of items.entries()) {
    prose.begin(index, item);
    if (item.type === "function_call") {
      parts.push({
        type: "tool_call",
        id: item.call_id,
        name: textIn("OpenAI", item.name),
        ...readCall(argumentsJson(item.arguments)),
      });
    } else if (item.type === "message") {
      const text = item.content
        .map((part) => (part.type === "output_text" ? textIn("OpenAI", part.text) : ""))
        .join("");
      if (text.trim()) prose.add(index, text);
    }
  }
  return parts;
}

function toFinish(response: Response, items: readonly Item[]): Pick<ModelReply, "finish" | "detail"> {
  const messages = items.filter((item) => item.type === "message");
  const refusal = messages.flatMap(({ content }) => content).find((part) => part.type === "refusal");
  if (refusal) return { finish: "refused", detail: refusal.refusal };
  const { status = "completed" } = response;
  if (status === "completed") {
    const calls = items.filter((item) => item.type === "function_call");
    if (calls.some((call) => call.status === "incomplete")) return outOfTokens("openai");
    checkNothingWaits(items);
    const isOnlyCommentary = messages.length > 0 && messages.every(({ phase }) => phase === "commentary");
    return { finish: isOnlyCommentary && calls.length === 0 ? "paused" : "complete" };
  }
  if (status !== "incomplete") {
    throw new ModelError(`OpenAI's reply ended unfinished, as "${status}".`, {
      transient: status === "failed",
    });
  }
  const reason: string = response.incomplete_details?.reason ?? "no reason";
  if (reason === "content_filter") return FILTERED;
  if (reason === "max_output_tokens") return outOfTokens("openai");
  return { finish: "truncated", detail: `OpenAI gave ${reason} as the cause.` };
}

/** The loop answers only function calls, and would take a reply that waits on anything else for a final one. */
function checkNothingWaits(items: readonly Item[]): void {
  const waiting = items.find(
    (item) =>
      (item.type === "tool_search_call" && item.execution === "client") ||
      (FOR_THE_CALLER.test(item.type) && !items.some(({ type }) => type === `${item.type}_output`)),
  );
  if (!waiting) return;
  const advice =
    waiting.type === "mcp_approval_request"
      ? 'Set require_approval: "never" on its entry in serverTools, or connect to the server with proviso/mcp.'
      : ONLY_ITS_OWN;
  throw new ModelError(`OpenAI's reply waits for an answer to its ${waiting.type}. ${advice}`);
}

/** A function that is listed in `serverTools`, alone or in a namespace, has no code that the loop could run. */
export function checkCalls({ content }: ModelReply, { serverTools = [] }: OpenAIOptions): void {
  const listed = serverTools.flatMap((tool) => (Array.isArray(tool.tools) ? tool.tools : [tool]));
  for (const part of content) {
    if (
      part.type === "tool_call" &&
      listed.some(({ type, name }) => type === "function" && name === part.name)
    )
      throw new ModelError(`OpenAI's reply waits for an answer from ${part.name}. ${ONLY_ITS_OWN}`);
  }
}
