import { type Model, misconfigured, type Rule } from "@proviso/core";
import { checkModelOptions } from "@proviso/provider";
import { lazily } from "../lazily.ts";
import { type ChatOptions, type OpenAICompatibleOptions, SHARED_RULES, settingsOf } from "../options.ts";
import { toStrictSchema } from "../schemas.ts";
import type { Dialect } from "./dialect.ts";

/** The rules for {@link ChatOptions}. */
export const CHAT_RULES: Record<string, Rule> = {
  ...SHARED_RULES,
  structuredOutput: [
    'true, false or "with-tools"',
    (value) => typeof value === "boolean" || value === "with-tools",
  ],
};

const PROVIDER_NAME: Rule = [
  'a name such as "groq"',
  (value) => typeof value === "string" && /^[\w.-]+$/.test(value),
];

/**
 * A model on any server that speaks Chat Completions, such as vLLM, llama.cpp, Groq or OpenRouter. It needs
 * `npm install openai`. No key is read from the environment: give `apiKey` if the server wants one.
 *
 * @example openaiCompatible("qwen3", { baseURL: "http://localhost:8000/v1" })
 */
export function openaiCompatible(id: string, options: OpenAICompatibleOptions): Model {
  checkModelOptions("openaiCompatible", id, options ?? {}, { ...CHAT_RULES, provider: PROVIDER_NAME });
  const baseURL = options?.baseURL ?? options?.client?.baseURL;
  if (!baseURL) {
    throw misconfigured(`openaiCompatible("${id}") needs a baseURL, such as "http://localhost:8000/v1".`);
  }
  const { host, pathname } = new URL(baseURL);
  const dialect: Dialect = {
    title: `the server at ${host}`,
    maker: "openaiCompatible",
    provider: options.provider ?? "openai-compatible",
    nativeTag: `openai-compatible:${host}`,
    keyVariables: [],
    maxTokensField: "max_completion_tokens",
    toolSchemas: "open",
    pdfPart: "file",
  };
  // Two servers may give one name to different models, and some ignore the name.
  return chatModel(id, dialect, options, { server: host + pathname.replace(/\/$/, "") });
}

/** A model on a server of this dialect. `settings` are what shapes its answers besides the id and the common options. */
export function chatModel(id: string, dialect: Dialect, options: ChatOptions, settings: object = {}): Model {
  const { structuredOutput } = options;
  return {
    id: `${dialect.provider}:${id}`,
    settings: settingsOf(options, { structuredOutput, ...settings }),
    supportsOutput: (schema) => structuredOutput !== false && toStrictSchema(schema) !== undefined,
    // The options stay in this closure, so printing or serialising the model cannot show the key.
    generate: lazily(async () => (await import("./generate.ts")).generator(id, dialect, options)),
  };
}
