/** Tokens of one request or many. */
export interface TokenUsage {
  /** The whole prompt, cached or not. */
  inputTokens: number;
  /** Everything generated, thinking included. */
  outputTokens: number;
  /** The part of the input that was read from the provider's prompt cache. */
  cacheReadTokens: number;
  /** The part of the input that was written to it. */
  cacheWriteTokens: number;
  /** The part of the output that was thinking, where the provider says. */
  reasoningTokens: number;
}

/** What one request used: its tokens, and whatever else has a price of its own. */
export interface RequestUsage extends Partial<TokenUsage> {
  /** The part of `cacheWriteTokens` that is kept for an hour. */
  cacheWrite1hTokens?: number;
  /** Searches of the web that the provider ran. */
  webSearches?: number;
  /** Searches of stored files that the provider ran. */
  fileSearches?: number;
  /** The parts of these tokens that were a pass of their own, as an advisor's is. `model` is given if it was another. */
  parts?: (Partial<TokenUsage> & { cacheWrite1hTokens?: number; model?: string })[];
}

/** What a run has used. */
export interface Usage extends TokenUsage {
  /** Requests sent to a model, failed ones included. */
  requests: number;
  /** Calls that the model made to tools, refused ones included. */
  toolCalls: number;
  /** Dollars, at list prices. Null once a model with no known price has used tokens. */
  usd: number | null;
}

export function noUsage(): Usage {
  return {
    requests: 0,
    toolCalls: 0,
    inputTokens: 0,
    outputTokens: 0,
    cacheReadTokens: 0,
    cacheWriteTokens: 0,
    reasoningTokens: 0,
    usd: 0,
  };
}

export function addUsage(total: Usage, more: Partial<Usage>): void {
  total.requests += more.requests ?? 0;
  total.toolCalls += more.toolCalls ?? 0;
  total.inputTokens += more.inputTokens ?? 0;
  total.outputTokens += more.outputTokens ?? 0;
  total.cacheReadTokens += more.cacheReadTokens ?? 0;
  total.cacheWriteTokens += more.cacheWriteTokens ?? 0;
  total.reasoningTokens += more.reasoningTokens ?? 0;
  total.usd = total.usd === null || more.usd === null ? null : total.usd + (more.usd ?? 0);
}
