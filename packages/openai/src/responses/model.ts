import { fingerprint, type Model } from "@proviso/core";
import { checkModelOptions, TOOL_LIST } from "@proviso/provider";
import { lazily } from "../lazily.ts";
import { type OpenAIOptions, SHARED_RULES, settingsOf } from "../options.ts";
import { toStrictSchema } from "../schemas.ts";

/**
 * A model on OpenAI's Responses API, reached through the official SDK (`npm install openai`). Each request carries
 * the whole transcript, and asks OpenAI not to store it. Nothing is loaded until the first request.
 *
 * @param id The API's name for the model, such as `"gpt-6.1-terra"`.
 */
export function openai(id: string, options: OpenAIOptions = {}): Model {
  checkModelOptions("openai", id, options, { ...SHARED_RULES, serverTools: TOOL_LIST });
  return {
    id: `openai:${id}`,
    // A hash, since a remote MCP server's entry holds its token.
    settings: settingsOf(options, { serverTools: options.serverTools && fingerprint(options.serverTools) }),
    supportsOutput: (schema) => toStrictSchema(schema) !== undefined,
    // The options stay in this closure, so printing or serialising the model cannot show the key.
    generate: lazily(async () => (await import("./generate.ts")).generator(id, options)),
  };
}
