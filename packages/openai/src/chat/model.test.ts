import { expect, test } from "vitest";
import { hello, request, roundTrip } from "../../test/requests.ts";
import { standIn } from "../../test/stand-in.ts";
import { gemini, openaiCompatible } from "../index.ts";

const output = { type: "object", properties: { n: { type: "number" } }, required: ["n"] };
const tools = [{ name: "ping", description: "", inputSchema: { type: "object" } }];

test("sends nothing that was not asked for", async () => {
  const api = await standIn("compatible", [{ text: "Hi" }]);
  await openaiCompatible("m", { baseURL: api.url }).generate(request());
  expect(api.requests).toEqual([{ model: "m", messages: [{ role: "user", content: "Hello" }] }]);
});

test.each([
  ["compatible", openaiCompatible, "max_completion_tokens"],
  ["gemini", gemini, "max_tokens"],
] as const)("options reach a %s server, and the settings", async (kind, make, field) => {
  const api = await standIn(kind, [{ text: "Hi" }]);
  const options = { maxTokens: 50, effort: "low", extraBody: { temperature: 0 } } as const;
  const model = make("m", { baseURL: api.url, apiKey: "key", ...options });
  await model.generate(request());
  expect(api.requests[0]).toMatchObject({ [field]: 50, reasoning_effort: "low", temperature: 0 });
  expect(model.settings).toMatchObject(options);
});

test("a model is named by its provider, and its settings tell one server from another", () => {
  const one = openaiCompatible("m", { baseURL: "http://one.invalid/v1/?key=secret", provider: "groq" });
  const two = openaiCompatible("m", { baseURL: "http://two.invalid/v1" });
  expect([one.id, one.settings, two.id]).toEqual([
    "groq:m",
    { server: "one.invalid/v1" },
    "openai-compatible:m",
  ]);
});

test("a format is enforced beside tools only on request, and is always told in words", async () => {
  const api = await standIn("compatible", async () => ({ text: "{}" }));
  const model = (structuredOutput?: boolean | "with-tools") =>
    openaiCompatible("m", { baseURL: api.url, structuredOutput });
  await model().generate(request({ output }));
  await model().generate(request({ output, tools }));
  await model("with-tools").generate(request({ output, tools }));
  expect(api.requests.map((body) => "response_format" in body)).toEqual([true, false, true]);
  for (const { messages } of api.requests) expect(messages[0].content).toContain('{"n":{"type":"number"}}');
  expect([model().supportsOutput?.(output), model(false).supportsOutput?.(output)]).toEqual([true, false]);
});

test("a server's own fields go back to it, and to no other server", async () => {
  const [own, other] = [
    await standIn("ollama", async () => ({ text: "Hi" })),
    await standIn("compatible", [{ text: "Hi" }]),
  ];
  const reply = await roundTrip(openaiCompatible("m", { baseURL: own.url }));
  const messages = [hello, { role: "assistant" as const, ...reply }, hello];
  await openaiCompatible("m", { baseURL: other.url }).generate(request({ messages }));
  expect(own.requests[1]?.messages[1]).toEqual({
    role: "assistant",
    content: "Hi",
    reasoning: "Let me think.",
  });
  expect(other.requests[0]?.messages[1]).toEqual({ role: "assistant", content: "Hi" });
});

test.each([false, true])(
  "a call that the server rejected is given as the reply (streamed: %s)",
  async (stream) => {
    const body = {
      error: { code: "tool_use_failed", failed_generation: '{"name":"ping","arguments":{"a":1}}' },
    };
    const api = await standIn("compatible", [
      stream ? { status: 200, events: [body] } : { status: 400, body },
      { text: "Hi" },
    ]);
    const reply = await roundTrip(openaiCompatible("m", { baseURL: api.url, stream }));
    expect(reply.content).toMatchObject([{ type: "tool_call", name: "ping", arguments: { a: 1 } }]);
  },
);

test("a filtered reply is a refusal", async () => {
  const body = { choices: [{ message: {}, finish_reason: "content_filter: PROHIBITED_CONTENT" }] };
  const api = await standIn("gemini", [{ status: 200, body }]);
  expect((await gemini("m", { baseURL: api.url, apiKey: "key" }).generate(request())).finish).toBe("refused");
});
