import { createAnthropic } from "@ai-sdk/anthropic";
import type { Model } from "proviso";
import { fromAiModel } from "proviso/ai-sdk";
import { anthropic } from "proviso/anthropic";
import { gemini, ollama, openai, openaiCompatible } from "proviso/openai";
import { expect, onTestFinished } from "vitest";
import { standIn as anthropicStandIn, type Reply, toolUse } from "../../anthropic/test/stand-in.ts";
import { PIECE_LENGTH, type Said, USAGE } from "../../openai/test/script.ts";
import { standIn as openaiStandIn } from "../../openai/test/stand-in.ts";

/** One answer, in no provider's form: what the model says, or an error. */
export type Turn = Said | { status: number; message?: string; headers?: Record<string, string> };

/** The answers in order, or a function that gives each. */
export type Turns = readonly Turn[] | ((index: number) => Promise<Turn>);

/** The key that every model here sends. */
export const API_KEY = "sk-conformance-key";

/** An AI SDK provider stands for all of them. This one has the strictest stand-in. */
const aiSdk: typeof anthropic = (id, { baseURL, apiKey, fetch } = {}) =>
  fromAiModel(createAnthropic({ baseURL: `${baseURL}/v1`, authToken: apiKey, fetch })(id), {
    maxTokens: 1000,
    structuredOutput: true,
    providerOptions: { anthropic: { structuredOutputMode: "outputFormat" } },
  });

const MAKERS = { anthropic, openai, openaiCompatible, gemini, ollama, aiSdk };
const KINDS = {
  openai: "responses",
  openaiCompatible: "compatible",
  gemini: "gemini",
  ollama: "ollama",
} as const;

/** The name of a function that makes a model. */
export type Adapter = keyof typeof MAKERS;

/** Every adapter. */
export const ADAPTERS = Object.keys(MAKERS) as Adapter[];

/** An adapter on its own strict stand-in. The test fails if the stand-in had to refuse a request. */
export async function connected(adapter: Adapter, turns: Turns, fetch?: typeof globalThis.fetch) {
  const turnAt = async (index: number) =>
    (typeof turns === "function" ? await turns(index) : turns[index]) ??
    expect.unreachable("One request too many.");
  const server =
    adapter === "anthropic" || adapter === "aiSdk"
      ? await anthropicStandIn(async (_body, index) => toAnthropic(await turnAt(index)))
      : await openaiStandIn(KINDS[adapter], async (index) => {
          const turn = await turnAt(index);
          if (!("status" in turn)) return turn;
          const { message = "No." } = turn;
          return { ...turn, body: { error: adapter === "ollama" ? message : { message } } };
        });
  onTestFinished(() => expect(server.refusals).toEqual([]));
  const model: Model = MAKERS[adapter]("some-model", { baseURL: server.url, apiKey: API_KEY, fetch });
  return { ...server, model, sent: (index: number) => JSON.stringify(server.requests.at(index)) };
}

function toAnthropic(turn: Turn): Reply {
  if ("status" in turn) return turn;
  const { text, calls = [], finish, cut } = turn;
  return {
    content: [
      ...(text ? [{ type: "text", text }] : []),
      ...calls.map(({ name, json, id }) => toolUse(name, json || "{}", id)),
    ],
    stop_reason: finish && { truncated: "max_tokens", refused: "refusal" }[finish],
    stop_details: finish === "refused" ? { type: "refusal", explanation: text } : undefined,
    usage: {
      input_tokens: USAGE.input - USAGE.cached,
      cache_read_input_tokens: USAGE.cached,
      output_tokens: USAGE.output,
      output_tokens_details: { thinking_tokens: USAGE.reasoning },
    },
    pieceLength: PIECE_LENGTH,
    cut,
  };
}
