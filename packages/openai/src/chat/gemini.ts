import type { Model } from "@proviso/core";
import { checkModelOptions } from "@proviso/provider";
import type { ChatOptions } from "../options.ts";
import type { Dialect } from "./dialect.ts";
import { CHAT_RULES, chatModel } from "./model.ts";

const GEMINI: Dialect = {
  title: "Gemini",
  maker: "gemini",
  provider: "gemini",
  nativeTag: "gemini",
  keyVariables: ["GEMINI_API_KEY", "GOOGLE_API_KEY"],
  needsKey: true,
  baseURL: () =>
    process.env.GEMINI_BASE_URL?.trim() || "https://generativelanguage.googleapis.com/v1beta/openai",
  notFound: "Check the model id.",
  maxTokensField: "max_tokens",
  toolSchemas: "plain",
  pdfPart: "image_url",
  // Gemini refuses a call with no signature, and takes this one for calls that it did not write.
  foreignCall: { extra_content: { google: { thought_signature: "skip_thought_signature_validator" } } },
};

/**
 * A Gemini model, on Google's Chat Completions endpoint. It needs `npm install openai`, and reads its key from
 * `GEMINI_API_KEY` or `GOOGLE_API_KEY`.
 */
export function gemini(id: string, options: ChatOptions = {}): Model {
  checkModelOptions("gemini", id, options, CHAT_RULES);
  return chatModel(id, GEMINI, options);
}
