import type Anthropic from "@anthropic-ai/sdk";
import type { ModelReply } from "@proviso/core";

type Counts = Partial<Anthropic.Usage>;

/** One pass of a model within a request. */
interface Iteration extends Counts {
  type?: string;
  model?: string | null;
}

/** The API's counts as a reply's usage. `model` is the one that was asked. */
export function toUsage(
  usage: (Counts & { iterations?: Iteration[] | null }) | undefined,
  model: string,
): ModelReply["usage"] {
  if (usage?.input_tokens == null && usage?.output_tokens == null) return undefined;
  if (!usage.iterations && !usage.server_tool_use) return tokensOf([usage]);
  const iterations = Array.isArray(usage.iterations) ? usage.iterations : [];
  const substitute = iterations.find(({ type }) => type === "fallback_message")?.model;
  // The counts at the top are only those of the model that answered: not an advisor's, a compaction's, or those of
  // a model that declined part of the way through and was replaced.
  const others = iterations.filter(({ type, model: own, output_tokens }) =>
    type === "message" ? substitute && own !== substitute && output_tokens : type !== "fallback_message",
  );
  const parts = [...others, ...(substitute ? [{ ...usage, model: substitute }] : [])].map((part) => ({
    ...tokensOf([part]),
    ...(part.model && part.model !== model && { model: `anthropic:${part.model}` }),
  }));
  const webSearches = usage.server_tool_use?.web_search_requests;
  return {
    ...tokensOf([usage, ...others]),
    ...(webSearches && { webSearches }),
    ...(parts.length > 0 && { parts }),
  };
}

function tokensOf(all: readonly Counts[]) {
  const sum = {
    inputTokens: 0,
    outputTokens: 0,
    cacheReadTokens: 0,
    cacheWriteTokens: 0,
    reasoningTokens: 0,
  };
  let cacheWrite1hTokens = 0;
  for (const counts of all) {
    sum.inputTokens += counts.input_tokens ?? 0;
    sum.outputTokens += counts.output_tokens ?? 0;
    sum.cacheReadTokens += counts.cache_read_input_tokens ?? 0;
    sum.cacheWriteTokens += counts.cache_creation_input_tokens ?? 0;
    sum.reasoningTokens += counts.output_tokens_details?.thinking_tokens ?? 0;
    cacheWrite1hTokens += counts.cache_creation?.ephemeral_1h_input_tokens ?? 0;
  }
  // The API's own input count leaves out what was cached.
  sum.inputTokens += sum.cacheReadTokens + sum.cacheWriteTokens;
  return cacheWrite1hTokens ? { ...sum, cacheWrite1hTokens } : sum;
}
