export { toInputSchema } from "./input-schema.ts";
export { anthropic } from "./model.ts";
export type { AnthropicClient, AnthropicOptions } from "./options.ts";
