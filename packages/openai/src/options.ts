import { given, is, type Model, type Rule } from "@proviso/core";
import { extraBodyRule } from "@proviso/provider";

/** The part of an SDK client that Proviso uses. It is described by shape, so that types do not need the SDK. */
export interface OpenAIClient {
  baseURL: string;
  responses: { create(body: never, options: never): unknown };
  chat: { completions: { create(body: never, options: never): unknown } };
}

/** The settings that every model reached through the OpenAI SDK has. */
export interface SharedOptions {
  /** Defaults to the provider's own environment variable, read at the first request, and never to another's. */
  apiKey?: string | undefined;
  /** The URL that `/responses` or `/chat/completions` is added to. It usually ends in `/v1`. */
  baseURL?: string | undefined;
  /** Replaces the global `fetch`. */
  fetch?: typeof globalThis.fetch;
  /** An SDK client of your own, in place of `apiKey`, `baseURL` and `fetch`. Its retries are not used. */
  client?: OpenAIClient;
  /** Further headers for every request. */
  headers?: Readonly<Record<string, string>>;
  /** The most tokens in one reply, reasoning included. The default is the server's own. */
  maxTokens?: number;
  /** How hard a reasoning model works. The default is the model's own. */
  effort?: "none" | "minimal" | "low" | "medium" | "high" | "xhigh" | "max";
  /** True streams every request, and false none. By default a request is streamed when its run is watched. */
  stream?: boolean;
  /** Further fields for the body of every request, such as `temperature`. */
  extraBody?: Readonly<Record<string, unknown>>;
}

/** Settings of a model on OpenAI's Responses API. */
export interface OpenAIOptions extends SharedOptions {
  /**
   * Tools that run on OpenAI's side, sent as given. Contracts and policies do not see their calls.
   * @example [{ type: "web_search" }]
   */
  serverTools?: readonly { type: string; [setting: string]: unknown }[];
}

/** Settings of a model on a Chat Completions server. */
export interface ChatOptions extends SharedOptions {
  /**
   * When a step's schema is sent as `response_format`. By default, only in steps with no tools, since on many
   * servers it stops the model from calling them. `"with-tools"` sends it always. With `false`, typed answers come
   * through a tool.
   */
  structuredOutput?: boolean | "with-tools";
}

/** Settings of a model that Ollama serves. */
export interface OllamaOptions extends ChatOptions {
  /** The size of the context window. The default is the server's own, which can be as small as 4,096. */
  contextTokens?: number;
}

/** Settings of a model on a server that Proviso has no preset for. One of `baseURL` and `client` is needed. */
export interface OpenAICompatibleOptions extends ChatOptions {
  /** The first half of the model's id in traces and price look-ups, such as `"groq"`. */
  provider?: string;
}

/** The rules for {@link SharedOptions}, beyond those that every adapter has. */
export const SHARED_RULES: Record<string, Rule> = {
  client: ["an OpenAI SDK client", (value) => typeof Object(value).chat?.completions?.create === "function"],
  effort: is.text,
  stream: is.boolean,
  extraBody: extraBodyRule(
    "model input messages instructions tools stream previous_response_id conversation n".split(" "),
  ),
};

/** What shapes a model's answers, for cache keys. */
export function settingsOf({ maxTokens, effort, extraBody }: SharedOptions, more: object): Model["settings"] {
  return given({ maxTokens, effort, extraBody, ...more });
}
