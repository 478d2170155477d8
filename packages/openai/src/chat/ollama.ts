import { is, type Model, misconfigured } from "@proviso/core";
import { checkModelOptions } from "@proviso/provider";
import type { OllamaOptions } from "../options.ts";
import type { Dialect } from "./dialect.ts";
import { CHAT_RULES, chatModel } from "./model.ts";

const OLLAMA: Dialect = {
  title: "Ollama",
  maker: "ollama",
  provider: "ollama",
  nativeTag: "ollama",
  keyVariables: ["OLLAMA_API_KEY"],
  baseURL: () => ollamaUrl(process.env.OLLAMA_HOST),
  unreachable: 'Start Ollama with "ollama serve", or set OLLAMA_HOST.',
  tooLong: "Or widen the window with ollama(id, { contextTokens }).",
  unreadable: {
    "application/pdf": { kind: "PDFs", instead: "the text, or the pages as images" },
    "image/gif": { kind: "GIFs", instead: "a PNG or a JPEG" },
  },
  maxTokensField: "max_tokens",
  toolSchemas: "plain",
};

/**
 * A model that Ollama serves, at `OLLAMA_HOST` or on this machine. It needs `npm install openai`, and no key.
 *
 * @param id The model's name in `ollama list`, such as `"qwen3:8b"`.
 */
export function ollama(id: string, options: OllamaOptions = {}): Model {
  checkModelOptions("ollama", id, options, { ...CHAT_RULES, contextTokens: is.count });
  const { contextTokens } = options;
  const notFound = `Run "ollama pull ${id}".`;
  const loadTransport = async () => (await import("./ollama-api.ts")).ollamaTransport(contextTokens);
  return chatModel(id, { ...OLLAMA, notFound, loadTransport }, options, { contextTokens });
}

/** The API's URL from `OLLAMA_HOST`, in which the scheme, the host and the port may each be left out. */
export function ollamaUrl(setting = ""): string {
  const text = setting.trim().replace(/^["']|["']$/g, "");
  const [, host = "", port = ":11434", path = ""] = /^(\[.*\]|[^:/]*)(:\d+)?(\/.*)?$/.exec(
    process.getBuiltinModule("node:net").isIPv6(text) ? `[${text}]` : text,
  ) ?? [text, text];
  const full = text.includes("://") ? text : `http://${host || "127.0.0.1"}${port}${path}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw misconfigured('OLLAMA_HOST must be a host or a URL with no password, such as "127.0.0.1:11434".');
  }
  // The same variable tells the server where to listen, and "everywhere" is not an address to call.
  if (url.hostname === "0.0.0.0") url.hostname = "127.0.0.1";
  if (url.hostname === "[::]") url.hostname = "[::1]";
  return `${url.origin}${url.pathname.replace(/(\/v1)?\/*$/, "")}/v1`;
}
