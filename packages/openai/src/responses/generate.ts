import type { Message, Model } from "@proviso/core";
import { connect } from "../connection.ts";
import { errorBody } from "../failure.ts";
import type { OpenAIOptions } from "../options.ts";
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

/** The `generate` of a model on the Responses API. */
export function generator(id: string, options: OpenAIOptions): Model["generate"] {
  const send = connect(OPENAI, options);
  const unreadable = new WeakSet<Message>();
  return (request) =>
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
    });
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
