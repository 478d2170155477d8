import { expect, test } from "vitest";
import { failureOf } from "../test/requests.ts";
import { standIn } from "../test/stand-in.ts";
import { gemini, ollama, openai, openaiCompatible } from "./index.ts";

test.each<[number, unknown, boolean, RegExp]>([
  [
    429,
    { error: { code: "insufficient_quota", message: "Pay." } },
    false,
    /spend limit.*429 insufficient_quota: Pay\./,
  ],
  [400, { error: { code: "context_length_exceeded", message: "Big." } }, false, /too long.*Big\./],
  [500, { error: { type: "exceed_context_size_error", message: "Big." } }, false, /too long/],
  [400, { object: "error", message: "The maximum context length is 8." }, false, /too long.*is 8\./],
  [
    400,
    [{ error: { code: 400, status: "INVALID_ARGUMENT", message: "Bad." } }],
    false,
    /400 INVALID_ARGUMENT: Bad\./,
  ],
  [422, { detail: "No such field." }, false, /No such field\./],
  [
    400,
    { error: { code: "tool_use_failed", failed_generation: "<call", message: "Unread." } },
    true,
    /Unread\./,
  ],
  [200, { error: { code: 502, message: "Upstream." } }, true, /502: Upstream\./],
  [200, { choices: [{ error: { code: 403, message: "Flagged." } }] }, false, /403: Flagged\./],
  [
    200,
    { choices: [{ message: {}, finish_reason: "function_call_filter: MALFORMED_FUNCTION_CALL" }] },
    true,
    /MALFORMED/,
  ],
  [200, { choices: [{ message: {}, finish_reason: "novel" }] }, false, /does not know: "novel"/],
  [200, "Welcome", false, /not a Chat Completions reply/],
  [200, null, false, /not a Chat Completions reply/],
])("reads %i %j", async (status, body, transient, message) => {
  const api = await standIn("compatible", [{ status, body }]);
  expect(await failureOf(openaiCompatible("qwen3:8b", { baseURL: api.url }))).toMatchObject({
    name: "ModelError",
    transient,
    message: expect.stringMatching(message),
  });
});

test.each([
  [{ type: "response.failed", response: { error: { code: "server_error", message: "Why." } } }, true],
  [{ type: "response.failed", response: { error: { code: "invalid_prompt", message: "Why." } } }, false],
  [{ type: "error", code: "rate_limit_exceeded", message: "Why." }, true],
  [{ type: "error", error: { code: "context_length_exceeded", message: "Why." } }, false],
])("reads %j in a stream", async (event, transient) => {
  const api = await standIn("responses", [{ status: 200, events: [event] }]);
  const model = openai("m", { baseURL: api.url, apiKey: "key", stream: true });
  expect(await failureOf(model)).toMatchObject({ transient, message: expect.stringMatching(/: Why\.$/) });
});

test("says how to start Ollama when nothing is listening", async () => {
  const api = await standIn("ollama", []);
  api.close();
  expect((await failureOf(ollama("m", { baseURL: api.url }))).message).toMatch(/ollama serve.*ECONNREFUSED/);
});

test.each([false, true])("Gemini's wait is read from its body (streamed: %s)", async (stream) => {
  const details = [
    { violations: [] },
    { "@type": "type.googleapis.com/google.rpc.RetryInfo", retryDelay: "37.5s" },
  ];
  const body = [{ error: { code: 429, status: "RESOURCE_EXHAUSTED", message: "Quota.", details } }];
  const api = await standIn("gemini", [{ status: 429, headers: {}, body }]);
  const model = gemini("m", { baseURL: api.url, apiKey: "key", stream });
  expect(await failureOf(model)).toMatchObject({ transient: true, retryAfterMs: 37_500 });
});

test.each([
  ["250ms", 250],
  ["1m2.5s", 62_500],
])("a wait of %s is read from the words of an error in a stream", async (wait, retryAfterMs) => {
  const event = { type: "error", code: "rate_limit_exceeded", message: `Please try again in ${wait}.` };
  const api = await standIn("responses", [{ status: 200, events: [event] }]);
  const model = openai("m", { baseURL: api.url, apiKey: "key", stream: true });
  expect(await failureOf(model)).toMatchObject({ transient: true, retryAfterMs });
});

test.each([
  [
    { type: "tool_search", execution: "client" },
    { type: "tool_search_call", execution: "client" },
    "tool_search_call",
  ],
  [
    { type: "namespace", name: "crm", tools: [{ type: "function", name: "find" }] },
    { type: "function_call", call_id: "a", name: "find", arguments: "{}" },
    "find",
  ],
])("a server tool that the caller must run, %j, is an error that names it", async (tool, item, name) => {
  const response = {
    output: [{ type: "message", content: [{ type: "output_text", text: "Let me look." }] }, item],
  };
  const api = await standIn("responses", [
    { status: 200, body: response },
    { status: 200, events: [{ type: "response.completed", response }] },
  ]);
  for (const stream of [false, true]) {
    const model = openai("m", { baseURL: api.url, apiKey: "key", serverTools: [tool], stream });
    expect((await failureOf(model)).message).toContain(`${name}. serverTools can hold only`);
  }
});
