import { given, isRecord, ModelError, messageOf, readJson, writeJson } from "@proviso/core";
import { endedEarly, readArguments } from "@proviso/provider";
import type OpenAI from "openai";
import { reported } from "../failure.ts";
import type { Transport } from "./dialect.ts";
import { chatCompletions } from "./generate.ts";

/**
 * Ollama's own chat API, in the terms of Chat Completions. Its compatible endpoint drops the oldest messages of a long
 * prompt, the task among them, and does not say so. Only this one can be told to refuse instead.
 */

type Body = OpenAI.ChatCompletionCreateParamsNonStreaming;

/** A whole reply, or one line of a stream. */
interface Line {
  message?: { content?: string; thinking?: string; tool_calls?: unknown };
  done?: boolean;
  done_reason?: string;
  prompt_eval_count?: number;
  eval_count?: number;
  /** The strings in it that stand for numbers too long for JavaScript. */
  unquoted: Set<string>;
}

/** The fields of Chat Completions that are among `options` here. */
const SAMPLING = ["temperature", "top_p", "seed", "frequency_penalty", "presence_penalty"];
const THINK: Record<string, string | false> = { none: false, minimal: "low", xhigh: "max" };

const NO_OWN_API =
  "This Ollama server has no /api/chat, so /v1 is used. There Ollama drops the oldest messages of a prompt that is beyond its window, and does not say so. Serve /api/chat, or set limits.maxContextTokens below the window.";

/** How to reach Ollama. `contextTokens` is the size of the context window, if it is not the server's own. */
export function ollamaTransport(contextTokens: number | undefined): Transport {
  // Only its own API can set the window, so with that option there is nothing to fall back on.
  return contextTokens ? ollamaApi(contextTokens) : orCompatible(ollamaApi(undefined));
}

/** A gateway in front of Ollama may serve only `/v1`. That cannot be kept from cutting a prompt, hence the warning. */
function orCompatible(own: Transport): Transport {
  const compatible = chatCompletions("Ollama");
  let hasOwnApi = true;
  return async (...request) => {
    try {
      if (hasOwnApi) return await own(...request);
    } catch (error) {
      // Ollama's own 404 is about the model.
      if (![404, 405].includes(Object(error).status) || /\bmodel\b/i.test(messageOf(error))) throw error;
      if (hasOwnApi) process.emitWarning(NO_OWN_API, "ProvisoWarning");
      hasOwnApi = false;
    }
    return compatible(...request);
  };
}

/** Sends requests to `/api/chat`. */
function ollamaApi(contextTokens: number | undefined): Transport {
  return async ({ client, settings, streams }, body, draft) => {
    const url = new URL(client.baseURL);
    url.pathname = url.pathname.replace(/(\/v1)?\/*$/, "/api/chat");
    const sent = { ...toRequest(body, contextTokens), stream: streams };
    const response = await client.post(url.href, { ...settings, body: sent }).asResponse();
    async function* chunks() {
      let calls = 0;
      for await (const text of streams ? linesOf(response) : [await response.text()])
        yield toChunk(readLine(text), sent.options.num_predict, () => calls++);
    }
    await draft.readStream(chunks(), "Ollama", streams);
  };
}

function toRequest(body: Body, contextTokens: number | undefined) {
  const { messages, max_tokens, stop, response_format: format, reasoning_effort, ...others } = body;
  const { options, reasoning, ...rest }: Record<string, unknown> = others;
  const effort = Object(reasoning).effort ?? reasoning_effort;
  const fields = Object.entries(rest);
  return {
    ...(format?.type === "json_schema" && { format: format.json_schema.schema }),
    ...(format?.type === "json_object" && { format: "json" }),
    ...(effort && { think: THINK[effort] ?? effort }),
    ...Object.fromEntries(fields.filter(([field]) => !SAMPLING.includes(field))),
    options: {
      ...given({ num_ctx: contextTokens, num_predict: max_tokens, stop: stop ? [stop].flat() : undefined }),
      ...Object.fromEntries(fields.filter(([field]) => SAMPLING.includes(field))),
      ...Object(options),
    },
    truncate: false,
    shift: false,
    messages: toMessages(messages),
  };
}

function toMessages(messages: Body["messages"]): object[] {
  const toolNames = new Map<string, string>();
  return messages.map((message) => {
    const { role, content } = message;
    if (role === "tool")
      return {
        role,
        content,
        tool_call_id: message.tool_call_id,
        tool_name: toolNames.get(message.tool_call_id),
      };
    if (role === "assistant") {
      const calls = message.tool_calls?.filter((call) => call.type === "function");
      for (const call of calls ?? []) toolNames.set(call.id, call.function.name);
      return {
        role,
        content: content ?? "",
        thinking: Reflect.get(message, "reasoning"),
        tool_calls: calls?.map(({ id, function: { name, arguments: json } }) => ({
          id,
          function: { name, arguments: readArguments(json) },
        })),
      };
    }
    if (!Array.isArray(content)) return message;
    return {
      role,
      content: content.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n\n"),
      images: content.flatMap((part) =>
        part.type === "image_url" ? part.image_url.url.replace(/^.*?,/, "") : [],
      ),
    };
  });
}

async function* linesOf({ body }: Response): AsyncGenerator<string> {
  let begun = "";
  for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const [first = "", ...others] = text.split("\n");
    const lines = [begun + first, ...others];
    begun = lines.pop() ?? "";
    yield* lines.filter((line) => line.trim());
  }
  if (begun.trim()) yield begun;
}

function readLine(text: string): Line {
  const written = readJson(text);
  if (written.fault !== undefined && text.trimStart().startsWith("{")) throw endedEarly("Ollama");
  if (written.fault === undefined && isRecord(written.value)) {
    const { error, message, done } = written.value;
    if (error) throw reported(error);
    if (message || done) return { ...written.value, unquoted: new Set(written.unquoted) };
  }
  throw new ModelError("The answer is not a reply from Ollama. Check baseURL, and any proxy on the way.");
}

function toChunk(line: Line, maxTokens: unknown, nextIndex: () => number): OpenAI.ChatCompletionChunk {
  const { content, thinking, tool_calls: calls } = line.message ?? {};
  const delta = {
    content,
    reasoning: thinking,
    // Each call comes whole, so none is a piece of another.
    tool_calls:
      Array.isArray(calls) &&
      calls.map((call) => ({
        id: call?.id,
        index: nextIndex(),
        function: {
          name: call?.function?.name,
          arguments: writeJson(call?.function?.arguments ?? {}, line.unquoted),
        },
      })),
  };
  // It gives one reason for the token limit and for a context window that has filled.
  const hasRoom = !(Number(maxTokens) > 0 && Number(line.eval_count) >= Number(maxTokens));
  const reason = line.done_reason === "length" && hasRoom ? "model_length" : line.done_reason || "stop";
  return {
    choices: [{ delta, finish_reason: line.done ? reason : null }],
    usage: line.done && { prompt_tokens: line.prompt_eval_count, completion_tokens: line.eval_count },
  } as unknown as OpenAI.ChatCompletionChunk;
}
