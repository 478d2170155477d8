import { fingerprint, type Message, type Model } from "@proviso/core";
import { checkModelOptions, TOOL_LIST } from "@proviso/provider";
import { connect } from "../connection.ts";
import { errorBody } from "../failure.ts";
import { type OpenAIOptions, SHARED_RULES, settingsOf } from "../options.ts";
import { toStrictSchema } from "../schemas.ts";
import type { Server } from "../server.ts";
import { checkCalls, notAResponse, readResponse } from "./reply.ts";
import { toRequestBody } from "./request.ts";
import { readStream } from "./stream.ts";

const OPENAI: Server = {
  title: "OpenAI",
  maker: "openai",
  keyVariables: ["OPENAI_API_KEY"],
  needsKey: true,
  isOpenAI: true,
};

/**
 * A model on OpenAI's Responses API, reached through the official SDK (`npm install openai`). Each request carries
 * the whole transcript, and asks OpenAI not to store it. Nothing is loaded until the first request.
 *
 * @param id The API's name for the model, such as `"gpt-6.1-terra"`.
 */
export function openai(id: string, options: OpenAIOptions = {}): Model {
  checkModelOptions("openai", id, options, { ...SHARED_RULES, serverTools: TOOL_LIST });
  // The options stay in this closure, so printing or serialising the model cannot show the key.
  const send = connect(OPENAI, options);
  const unreadable = new WeakSet<Message>();
  return {
    id: `openai:${id}`,
    // A hash, since a remote MCP server's entry holds its token.
    settings: settingsOf(options, { serverTools: options.serverTools && fingerprint(options.serverTools) }),
    supportsOutput: (schema) => toStrictSchema(schema) !== undefined,
    generate: (request) =>
      send(request, async ({ client, settings, streams }) => {
        const ask = async () => {
          const body = toRequestBody(id, options, request, unreadable);
          return streams
            ? readStream(await client.responses.create({ ...body, stream: true }, settings), request)
            : readResponse(await client.responses.create(body, settings), request);
        };
        const reply = await ask().catch((error) => {
          if (isNotAnObject(error)) throw notAResponse();
          if (!refusesReasoning(error)) throw error;
          for (const message of request.messages) unreadable.add(message);
          return ask();
        });
        checkCalls(reply, options);
        return reply;
      }),
  };
}

/** Reasoning is encrypted for one organisation, and a model that does not reason takes none. */
function refusesReasoning(error: unknown): boolean {
  const { code, message } = errorBody(error);
  return code === "invalid_encrypted_content" || /^reasoning input items can only/i.test(String(message));
}

/** The SDK looks into a body without checking it, and trips over a web page or an empty one. */
function isNotAnObject(error: unknown): boolean {
  return error instanceof TypeError && error.message.includes("'in' operator");
}
