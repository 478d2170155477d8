export { gemini } from "./chat/gemini.ts";
export { openaiCompatible } from "./chat/model.ts";
export { ollama } from "./chat/ollama.ts";
export type {
  ChatOptions,
  OllamaOptions,
  OpenAIClient,
  OpenAICompatibleOptions,
  OpenAIOptions,
} from "./options.ts";
export { openai } from "./responses/model.ts";
