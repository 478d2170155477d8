import {
  fingerprint,
  given,
  is,
  isRecord,
  type Message,
  type Model,
  ModelError,
  type ModelReply,
  type ModelRequest,
  type Rule,
} from "@proviso/core";
import { checkModelOptions, extraBodyRule, isMisreading, malformed, TOOL_LIST } from "@proviso/provider";
import { connect } from "./connection.ts";
import { type AnthropicOptions, DEFAULT_MAX_TOKENS } from "./options.ts";
import { toOutputSchema } from "./output-schema.ts";
import { Prompt } from "./prompt.ts";
import { toReply } from "./reply.ts";
import { toRequestBody } from "./request.ts";

const RULES: Record<string, Rule> = {
  client: ["an Anthropic SDK client", (value) => typeof Object(value).messages?.create === "function"],
  promptCache: ['true, false or "1h"', (value) => typeof value === "boolean" || value === "1h"],
  effort: is.text,
  thinking: ["an object with a type", (value) => isRecord(value) && is.text[1](value.type)],
  serverTools: TOOL_LIST,
  extraBody: extraBodyRule(["model", "messages", "system", "tools", "stream", "max_tokens"]),
};

/**
 * A Claude model, reached through the official SDK. Nothing is loaded or checked over the network until the
 * first request.
 *
 * @param id The API's name for the model, such as `"claude-sonnet-5-5"`.
 */
export function anthropic(id: string, options: AnthropicOptions = {}): Model {
  checkModelOptions("anthropic", id, options, RULES);
  const { maxTokens = DEFAULT_MAX_TOKENS, effort, thinking, serverTools, headers, extraBody } = options;
  // The options stay in this closure, so printing or serialising the model cannot show the key.
  const send = connect(options);
  const refused = new WeakSet<Message>();

  async function generate(request: ModelRequest): Promise<ModelReply> {
    const prompt = Prompt.of(request, serverTools, refused);
    const { length, json } = prompt;
    const body = toRequestBody(id, options, request);
    const { container } = prompt;
    // One from `extraBody` may name skills, which the call that goes on still needs.
    if (container)
      body.container = isRecord(body.container) ? { ...body.container, id: container } : container;
    try {
      const message = await send(body, { json, parsed: () => prompt.messages(length) }, request);
      const reply = toReply(message, id, options);
      reply.native = prompt.native(message, length);
      return reply;
    } catch (error) {
      if (isMisreading(error)) throw malformed("Anthropic", error);
      // No seal can tell that thinking was signed for another account or cloud. The API's remedy is to leave it out.
      if (!isBadSignature(error) || prompt.withThinking.length === 0) throw error;
      prompt.refuseThinking();
      return generate(request);
    }
  }

  // The first use of `Headers` has Node load all of `fetch`.
  const beta = (headers && new Headers(headers).get("anthropic-beta")) ?? undefined;
  return {
    id: `anthropic:${id}`,
    // A hash, since a remote MCP server's entry holds its token.
    settings: given({
      maxTokens,
      effort,
      thinking,
      serverTools,
      beta,
      extraBody: extraBody && fingerprint(extraBody),
    }),
    supportsOutput: (schema) => toOutputSchema(schema) !== undefined,
    generate,
  };
}

function isBadSignature(error: unknown): boolean {
  return (
    error instanceof ModelError &&
    error.status === 400 &&
    /invalid `\w+` in `\w*thinking` block/i.test(error.message)
  );
}
