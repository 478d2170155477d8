import type { Model } from "@proviso/core";
import { connect } from "../connection.ts";
import type { ChatOptions } from "../options.ts";
import type { Dialect, Transport } from "./dialect.ts";
import { Draft } from "./draft.ts";
import { rejectedCall, toReply } from "./reply.ts";
import { toRequestBody } from "./request.ts";

/** The `generate` of a model on a server of this dialect. */
export async function generator(
  id: string,
  dialect: Dialect,
  options: ChatOptions,
): Promise<Model["generate"]> {
  const transport = (await dialect.loadTransport?.()) ?? chatCompletions(dialect.title);
  const send = connect(dialect, options);
  return async (request) => {
    const body = toRequestBody(id, dialect, options, request);
    return send(request, async (attempt) => {
      const draft = new Draft(request);
      try {
        await transport(attempt, body, draft);
      } catch (error) {
        return rejectedCall(error, request, dialect);
      }
      return toReply(draft, dialect);
    });
  };
}

/** Sends requests to `/chat/completions`. */
export function chatCompletions(title: string): Transport {
  return async ({ client, settings, streams }, body, draft) => {
    const { completions } = client.chat;
    if (!streams) return draft.readCompletion(await completions.create(body, settings));
    const stream_options = { include_usage: true, ...body.stream_options };
    await draft.readStream(
      await completions.create({ ...body, stream: true, stream_options }, settings),
      title,
    );
  };
}
