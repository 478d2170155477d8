import type { ModelReply, ModelRequest } from "@proviso/core";
import { callIds, endedEarly, textIn } from "@proviso/provider";
import type OpenAI from "openai";
import { reported } from "../failure.ts";
import { Prose } from "./prose.ts";
import { toReply } from "./reply.ts";

type Item = OpenAI.Responses.ResponseOutputItem;

/** A stream as a reply, with its deltas reported on the way. */
export async function readStream(
  events: AsyncIterable<OpenAI.Responses.ResponseStreamEvent>,
  { messages, onDelta }: ModelRequest,
): Promise<ModelReply> {
  const idFor = callIds(messages);
  const prose = new Prose((text) => onDelta?.({ type: "text", text }));
  const calls = new Map<number, { callId: string; name: string }>();
  const done = new Map<number, Item>();
  let response: OpenAI.Responses.Response | undefined;
  for await (const event of events) {
    switch (event.type) {
      case "response.output_item.added":
        prose.begin(event.output_index, event.item);
        if (event.item.type === "function_call") {
          calls.set(event.output_index, { callId: idFor(event.item.call_id), name: event.item.name });
        }
        break;
      case "response.output_text.delta":
        if (textIn("OpenAI", event.delta)) prose.add(event.output_index, event.delta);
        break;
      case "response.function_call_arguments.delta": {
        const call = calls.get(event.output_index);
        if (call && textIn("OpenAI", event.delta))
          onDelta?.({ type: "tool_input", ...call, json: event.delta });
        break;
      }
      case "response.output_item.done":
        done.set(event.output_index, event.item);
        break;
      case "response.completed":
      case "response.incomplete":
      case "response.failed":
        response = event.response;
        break;
      case "error":
        throw reported(event);
    }
  }
  if (!response) throw endedEarly("OpenAI");
  const named = inOrder(calls);
  const output = outputOf(inOrder(done), response.output ?? []);
  return toReply({ ...response, output }, (sent) => named.shift()?.callId ?? idFor(sent));
}

function inOrder<T>(byIndex: ReadonlyMap<number, T>): T[] {
  return [...byIndex].sort(([a], [b]) => a - b).map(([, value]) => value);
}

/**
 * A stream gives its items twice: one by one, and listed at its end. Only the first have encrypted content that can be
 * sent back. The two are not matched by position, or a gateway that counts otherwise would have a call run twice.
 */
function outputOf(streamed: Item[], listed: Item[]): Item[] {
  if (streamed.length >= listed.length) return streamed;
  return listed.map((item) => streamed.find(({ id }) => id && id === item.id) ?? item);
}
