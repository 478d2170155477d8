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
}

/** What a run has used. */
export interface Usage extends TokenUsage {
  /** Requests sent to a model, failed ones included. */
  requests: number;
  /** Calls that the model made to tools, refused ones included. */
  toolCalls: number;
}

export function noUsage(): Usage {
  return {
    requests: 0,
    toolCalls: 0,
    inputTokens: 0,
    outputTokens: 0,
    cacheReadTokens: 0,
    cacheWriteTokens: 0,
  };
}

export function addUsage(total: Usage, more: Partial<Usage>): void {
  for (const key of Object.keys(total) as (keyof Usage)[]) total[key] += more[key] ?? 0;
}
