import { type Model, misconfigured } from "@proviso/core";
import { connect } from "./connection.ts";
import { type AnthropicOptions, DEFAULT_MAX_TOKENS } from "./options.ts";
import { toOutputSchema } from "./output-schema.ts";
import { toReply } from "./reply.ts";
import { toRequestBody } from "./request.ts";

/**
 * A Claude model, reached through the official SDK. Nothing is loaded or checked over the network until the
 * first request.
 *
 * @param id The API's name for the model, such as `"claude-sonnet-5-5"`.
 */
export function anthropic(id: string, options: AnthropicOptions = {}): Model {
  const { maxTokens = DEFAULT_MAX_TOKENS, effort, thinking, baseURL, headers } = options;
  if (typeof id !== "string" || id.trim() === "") {
    throw misconfigured('anthropic() needs a model id, such as anthropic("claude-sonnet-5-5").');
  }
  if (!Number.isInteger(maxTokens) || maxTokens < 1) {
    throw misconfigured(`anthropic("${id}"): maxTokens must be a positive whole number, not ${maxTokens}.`);
  }
  if (baseURL !== undefined && !/^https?:\/\/./i.test(baseURL)) {
    throw misconfigured(`anthropic("${id}"): baseURL must start with http:// or https://.`);
  }
  if (options.client && (options.apiKey || baseURL || options.fetch)) {
    throw misconfigured(`anthropic("${id}"): with client, set apiKey, baseURL and fetch on that client.`);
  }

  // The options stay in this closure, so printing or serialising the model cannot show the key.
  const send = connect(options);
  const beta = new Headers(headers).get("anthropic-beta");
  return {
    id: `anthropic:${id}`,
    settings: { maxTokens, ...(effort && { effort }), ...(thinking && { thinking }), ...(beta && { beta }) },
    supportsOutput: (schema) => toOutputSchema(schema) !== undefined,
    async generate(request) {
      const body = toRequestBody(id, options, request);
      return toReply(await send(body, request.signal), maxTokens);
    },
  };
}
