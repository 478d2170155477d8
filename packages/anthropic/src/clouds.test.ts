import Anthropic from "@anthropic-ai/sdk";
import { run, step } from "proviso";
import { expect, test } from "vitest";
import { event } from "../test/events.ts";
import { API_KEY, standIn } from "../test/stand-in.ts";
import { anthropic } from "./index.ts";

/** A client whose every request gets this response, as Bedrock's client passes it on. */
function answering(status: number, type: string, body: string) {
  const fetch = async () => new Response(body, { status, headers: { "content-type": type } });
  return new Anthropic({ baseURL: "http://127.0.0.1:1", apiKey: API_KEY, fetch });
}

function failureOf(client: Anthropic, onDelta?: () => void) {
  const messages = [{ role: "user" as const, content: [{ type: "text" as const, text: "Hi" }] }];
  const request = { messages, tools: [], signal: new AbortController().signal, onDelta };
  return anthropic("m", { client })
    .generate(request)
    .catch((error) => error);
}

test.each([
  ["throttlingException", "Too many tokens.", { transient: true }],
  ["internalServerException", "Oops.", { transient: true }],
  ["serviceUnavailableException", "Later.", { transient: true }],
  ["modelStreamErrorException", "Broke.", { transient: true }],
  ["modelTimeoutException", "Slow.", { transient: true }],
  ["validationException", "Bad.", { transient: false, promptTooLong: false }],
  [
    "validationException",
    "Input is too long for requested model.",
    { transient: false, promptTooLong: true },
  ],
])("reads Bedrock's %s in a stream: %s", async (type, message, expected) => {
  const client = answering(200, "text/event-stream", event("error", { error: { type, message } }));
  expect(await failureOf(client, () => {})).toMatchObject(expected);
});

test("reads Bedrock's bare body for a prompt that is too long", async () => {
  const client = answering(400, "application/json", '{"message":"Input is too long for requested model."}');
  expect(await failureOf(client)).toMatchObject({
    promptTooLong: true,
    message: expect.stringMatching(/Send less context.*Input is too long/),
  });
});

test.each([
  ["global.anthropic.claude-haiku-4-5-20251001-v1:0", 1],
  ["us.anthropic.claude-haiku-4-5-20251001-v1:0", 1.1],
  ["anthropic.claude-haiku-4-5-20251001-v1:0", 1.1],
  ["arn:aws:bedrock:eu-west-1:1:inference-profile/eu.anthropic.claude-haiku-4-5-20251001-v1:0", 1.1],
  ["claude-haiku-4-5@20251001", 1],
])("%s has a price", async (id, dollars) => {
  const usage = { input_tokens: 1e6, output_tokens: 0 };
  const { url } = await standIn([{ content: [{ type: "text", text: "Hi." }], usage }]);
  const result = await run(step("Greet."), { model: anthropic(id, { baseURL: url, apiKey: API_KEY }) });
  expect(result.usage.usd).toBeCloseTo(dollars, 9);
});

async function withCredentials(script) {
  const api = await standIn(script);
  let issued = 0;
  const credentials = async () => ({ token: `token-${++issued}`, expiresAt: null });
  const seen: unknown[] = [];
  const watching: typeof fetch = (url, init) => {
    seen.push(new Headers(init?.headers).get("authorization"));
    return fetch(url, init);
  };
  const client = new Anthropic({
    baseURL: api.url,
    apiKey: null,
    authToken: null,
    credentials,
    fetch: watching,
  });
  return { seen, result: await run(step("Greet."), { model: anthropic("m", { client }) }) };
}

test("a client's expired credential is renewed, for one more try", async () => {
  const renewed = await withCredentials([{ status: 401 }, "Hi."]);
  expect([renewed.result.value, renewed.seen]).toEqual(["Hi.", ["Bearer token-1", "Bearer token-2"]]);
  const refused = await withCredentials(() => ({ status: 401 }));
  expect([refused.result.stopReason, refused.seen.length]).toEqual(["model_error", 2]);
});
