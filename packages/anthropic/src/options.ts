/**
 * The part of an SDK client that Proviso uses. It is described by shape so that any copy of the SDK fits,
 * and so that a program's type check does not have to read the SDK's declarations.
 */
export interface AnthropicClient {
  messages: {
    create(body: never, options: never): unknown;
  };
}

/** Settings of a Claude model. */
export interface AnthropicOptions {
  /** Defaults to `ANTHROPIC_API_KEY`, then `ANTHROPIC_AUTH_TOKEN`, read at the first request. */
  apiKey?: string | undefined;
  /** The API's origin, without `/v1`. Defaults to `ANTHROPIC_BASE_URL`, then Anthropic's own. */
  baseURL?: string | undefined;
  /** Replaces the global `fetch`. */
  fetch?: typeof globalThis.fetch;
  /** An SDK client of your own, in place of `apiKey`, `baseURL` and `fetch`. Its retries are not used. */
  client?: AnthropicClient;
  /** The most tokens in one reply, thinking included. Defaults to 16,000. */
  maxTokens?: number;
  /** Whether to use the provider's prompt cache, which is on by default. `"1h"` keeps entries for an hour. */
  promptCache?: boolean | "1h";
  /** How hard the model works. The default is the model's own. */
  effort?: "low" | "medium" | "high" | "xhigh" | "max";
  /** The API's `thinking` field, sent as given: `{ type: "adaptive" }`, for one. */
  thinking?: { type: string; [setting: string]: unknown };
  /**
   * Tools that run on Anthropic's side, sent as given. Contracts and policies do not see their calls.
   * @example [{ type: "web_search_20250305", name: "web_search", max_uses: 3 }]
   */
  serverTools?: readonly { type: string; name?: string; [setting: string]: unknown }[];
  /** Further fields for the body of every request, such as `inference_geo`, `metadata` or `context_management`. */
  extraBody?: Readonly<Record<string, unknown>>;
  /** Further headers for every request, such as `anthropic-beta`. */
  headers?: Readonly<Record<string, string>>;
}

/** Room for thinking and a long answer, while still small enough for a plain request. */
export const DEFAULT_MAX_TOKENS = 16_000;
