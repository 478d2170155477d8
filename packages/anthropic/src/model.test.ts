import Anthropic from "@anthropic-ai/sdk";
import type { Message, ModelRequest } from "@proviso/core";
import { describe, expect, test, vi } from "vitest";
import { API_KEY, type Script, standIn, toolUse } from "../test/stand-in.ts";
import { type AnthropicOptions, anthropic } from "./index.ts";

const hello: Message = { role: "user", content: [{ type: "text", text: "Hello" }] };
const ping = { name: "ping", description: "Pings.", inputSchema: { type: "object" } };
const request = (fields: Partial<ModelRequest> = {}): ModelRequest => ({
  messages: [hello],
  tools: [],
  signal: new AbortController().signal,
  ...fields,
});

async function setUp(script: Script, options: AnthropicOptions = {}) {
  const api = await standIn(script);
  return { ...api, model: anthropic("claude-sonnet-5-5", { baseURL: api.url, apiKey: API_KEY, ...options }) };
}

describe.each([
  ["plain", 21_333, undefined],
  ["streamed", 21_334, true],
])("a %s request", (_, maxTokens, stream) => {
  test("gives text and calls, and echoes native blocks without the empty text", async () => {
    const server = { type: "novel_block", payload: [1] };
    const content = [{ type: "text", text: "" }, server, toolUse("ping", { n: 1 }, "a")];
    const { model, requests } = await setUp([{ content }, "Done"], { maxTokens });
    const reply = await model.generate(request({ tools: [ping] }));
    expect(reply.content).toEqual([{ type: "tool_call", id: "a", name: "ping", arguments: { n: 1 } }]);

    const messages: Message[] = [
      hello,
      { role: "assistant", content: reply.content, native: reply.native },
      { role: "user", content: [{ type: "tool_result", callId: "a", text: "No.", isError: true }] },
    ];
    expect(await model.generate(request({ tools: [ping], messages }))).toMatchObject({
      finish: "complete",
      content: [{ type: "text", text: "Done" }],
    });
    expect(requests[1]?.stream).toBe(stream);
    expect(requests[1]?.messages.slice(1).map((message) => message.content)).toEqual([
      [{ type: "thinking", thinking: "", signature: expect.any(String) }, server, content[2]],
      [{ type: "tool_result", tool_use_id: "a", content: "No.", is_error: true }],
    ]);
  });

  test.each([
    ["stop_sequence", "complete"],
    ["pause_turn", "paused"],
    ["max_tokens", "truncated"],
    ["model_context_window_exceeded", "truncated"],
    ["refusal", "refused"],
  ])("reads %s as %s, even when typed output is cut short", async (stop_reason, finish) => {
    const { model } = await setUp([{ content: [{ type: "text", text: '{"a' }], stop_reason }], { maxTokens });
    const output = { type: "object", properties: { a: { type: "string" } } };
    expect((await model.generate(request({ output }))).finish).toBe(finish);
  });

  test.each(["end", "drop", "error"] as const)("that breaks off (%s) is a transient error", async (cut) => {
    const { model, requests } = await setUp([{ content: [toolUse("ping", {})], cut }], { maxTokens });
    await expect(model.generate(request())).rejects.toMatchObject({ name: "ModelError", transient: true });
    expect(requests).toHaveLength(1);
  });

  test("ends with the signal's reason when aborted", async () => {
    const controller = new AbortController();
    const reason = new Error("Stop");
    const hang = () => new Promise<never>(() => controller.abort(reason));
    const { model } = await setUp(hang, { maxTokens });
    await expect(model.generate(request({ signal: controller.signal }))).rejects.toBe(reason);
  });

  test("counts cached tokens as input", async () => {
    const usage = {
      input_tokens: 1,
      output_tokens: 2,
      cache_read_input_tokens: 30,
      cache_creation_input_tokens: 400,
    };
    const { model } = await setUp([{ content: [], usage }], { maxTokens });
    expect((await model.generate(request())).usage).toEqual({
      inputTokens: 431,
      outputTokens: 2,
      reasoningTokens: 0,
      cacheReadTokens: 30,
      cacheWriteTokens: 400,
    });
  });
});

test("marks the fixed prefix and the transcript for caching, and sends nothing else", async () => {
  const { model, requests } = await setUp(["Hi", "Hi"]);
  await model.generate(request({ system: "Be brief.", tools: [ping] }));
  await model.generate(request({ tools: [ping] }));
  const cache_control = { type: "ephemeral" };
  expect(requests[0]).toEqual({
    model: "claude-sonnet-5-5",
    max_tokens: 16_000,
    tools: [{ name: "ping", description: "Pings.", input_schema: { type: "object" } }],
    system: [{ type: "text", text: "Be brief.", cache_control }],
    messages: [hello],
    cache_control,
  });
  expect(requests[1]?.tools).toMatchObject([{ cache_control }]);
});

test("options reach the request, and those that shape answers reach the settings", async () => {
  const thinking = { type: "adaptive" };
  const { model, requests } = await setUp(["Hi"], { promptCache: false, effort: "low", thinking });
  await model.generate(request({ system: "Be brief." }));
  expect(requests[0]).toMatchObject({ thinking, output_config: { effort: "low" } });
  expect(JSON.stringify(requests)).not.toContain("cache_control");
  expect(model.settings).toEqual({ maxTokens: 16_000, effort: "low", thinking });
});

test("takes a transcript that another provider wrote", async () => {
  const { model, requests } = await setUp(["Hi"]);
  const messages: Message[] = [
    hello,
    { role: "assistant", content: [] },
    {
      role: "assistant",
      content: [{ type: "tool_call", id: "functions.ping:0", name: "ping", arguments: "{broken" }],
      native: { provider: "other", content: [{ type: "reasoning" }] },
    },
    {
      role: "user",
      content: [{ type: "tool_result", callId: "functions.ping:0", text: "😀\ud83d", isError: false }],
    },
  ];
  await model.generate(request({ messages }));
  expect(requests[0]?.messages.slice(1)).toMatchObject([
    { content: [{ type: "tool_use", input: {} }] },
    { content: [{ content: "😀\uFFFD" }] },
  ]);
});

test("joins text that citations split", async () => {
  const { model } = await setUp([
    { content: ["It is", " ", "cold."].map((text) => ({ type: "text", text })) },
  ]);
  expect((await model.generate(request())).content).toEqual([{ type: "text", text: "It is cold." }]);
});

test("reports a stop reason that it does not know", async () => {
  const { model } = await setUp([{ content: [], stop_reason: "novel" }]);
  await expect(model.generate(request())).rejects.toMatchObject({
    message: expect.stringContaining('"novel"'),
    transient: false,
  });
});

test("uses a given client, without its retries", async () => {
  const api = await standIn(() => ({ status: 500 }));
  const client = new Anthropic({ baseURL: api.url, apiKey: API_KEY, maxRetries: 5 });
  await expect(anthropic("claude-sonnet-5-5", { client }).generate(request())).rejects.toMatchObject({
    status: 500,
  });
  expect(api.requests).toHaveLength(1);
});

test("with a given client, the transcript's cache marker is on its last block, and moves with it", async () => {
  const api = await standIn(["One", "Two"]);
  const model = anthropic("m", { client: new Anthropic({ baseURL: api.url, apiKey: API_KEY }) });
  const reply = await model.generate(request());
  await model.generate(request({ messages: [hello, { role: "assistant", ...reply }, hello] }));
  expect(JSON.stringify(api.requests[1]).match(/cache_control/g)).toHaveLength(1);
  expect(api.requests[1]?.messages[2]?.content).toMatchObject([{ cache_control: { type: "ephemeral" } }]);
});

test("streams through a given client", async () => {
  const api = await standIn([{ content: [{ type: "text", text: "Hello" }], pieceLength: 3 }]);
  const client = new Anthropic({ baseURL: api.url, apiKey: API_KEY });
  const onDelta = vi.fn();
  await anthropic("claude-sonnet-5-5", { client }).generate(request({ onDelta }));
  expect(onDelta.mock.calls.map(([delta]) => delta.text)).toEqual(["Hel", "lo"]);
});

test.each([undefined, vi.fn()])(
  "offers server tools, and resumes a turn that paused on one (%#)",
  async (onDelta) => {
    const serverTools = Object.freeze([Object.freeze({ type: "web_search_20250305", name: "web_search" })]);
    const search = { type: "server_tool_use", id: "s", name: "web_search", input: { query: "rain" } };
    const found = { type: "web_search_tool_result", tool_use_id: "s", content: [] };
    const cited = { type: "text", text: "Wet.", citations: [{ type: "web_search_result_location" }] };
    const script = [{ content: [search], stop_reason: "pause_turn" }, { content: [found, cited] }, "Bye"];
    const { model, requests, refusals } = await setUp(script, { serverTools });
    const messages = [hello];
    for (const finish of ["paused", "complete"]) {
      const reply = await model.generate(request({ messages, onDelta }));
      expect(reply.finish).toBe(finish);
      messages.push({ role: "assistant", ...reply });
    }
    await model.generate(request({ messages: [...messages, hello] }));
    const thinking = expect.objectContaining({ type: "thinking" });
    expect(requests[2]?.messages.slice(1, 3).map(({ content }) => content)).toEqual([
      [thinking, search],
      [thinking, found, cited],
    ]);
    expect([requests[0]?.tools, model.settings, refusals]).toMatchObject([serverTools, { serverTools }, []]);
    expect(onDelta?.mock.calls ?? [[{ type: "text", text: "Wet." }]]).toEqual([
      [{ type: "text", text: "Wet." }],
    ]);
    await expect(model.generate(request({ tools: [{ ...ping, name: "web_search" }] }))).rejects.toThrow(
      "both named web_search",
    );
  },
);

test.each([undefined, vi.fn()])(
  "names the sandbox for as long as a call in it is open (%#)",
  async (onDelta) => {
    const running = { type: "server_tool_use", id: "s", name: "code_execution", input: {} };
    const ran = { type: "code_execution_tool_result", tool_use_id: "s", content: {} };
    const { model, requests } = await setUp([
      { content: [running], stop_reason: "pause_turn", container: { id: "box" } },
      { content: [toolUse("ping", {}, "a")] },
      { content: [ran, { type: "text", text: "Done." }], container: { id: "box" } },
      "Bye",
      "Bye",
    ]);
    const result: Message = {
      role: "user",
      content: [{ type: "tool_result", callId: "a", text: "Up.", isError: false }],
    };
    const messages = [hello];
    for (const answers of [[], [result], [hello], []]) {
      const reply = await model.generate(request({ messages, onDelta }));
      messages.push(JSON.parse(JSON.stringify({ role: "assistant", ...reply })), ...answers);
    }
    // Here the user moves on, and the call is left behind.
    await model.generate(request({ messages: [...messages.slice(0, 2), hello] }));
    expect(requests.map(({ container }) => container)).toEqual([
      undefined,
      "box",
      "box",
      undefined,
      undefined,
    ]);
  },
);

test("going on in a sandbox keeps the skills that extraBody gives it", async () => {
  const running = { type: "server_tool_use", id: "s", name: "code_execution", input: {} };
  const skills = [{ type: "anthropic", skill_id: "xlsx" }];
  const { model, requests } = await setUp(
    [{ content: [running], stop_reason: "pause_turn", container: { id: "box" } }, "Done."],
    { extraBody: { container: { skills } } },
  );
  const reply = await model.generate(request());
  await model.generate(request({ messages: [hello, { role: "assistant", ...reply }] }));
  expect(requests.map(({ container }) => container)).toEqual([{ skills }, { id: "box", skills }]);
});

test("a remote MCP server's call keeps a result that comes in a later reply, and is dropped if it is left", async () => {
  const call = { type: "mcp_tool_use", id: "m", name: "search", server_name: "docs", input: {} };
  const found = { type: "mcp_tool_result", tool_use_id: "m", content: [], is_error: false };
  const [looking, done] = ["Looking.", "Done."].map((text) => ({ type: "text", text }));
  const own = (...content) => ({
    role: "assistant",
    content: [],
    native: { provider: "anthropic", content },
  });
  const sent = [];
  const fetch = async (_url, { body }) => {
    sent.push(JSON.parse(body).messages.flatMap(({ role, content }) => (role === "user" ? [] : [content])));
    return Response.json({ content: [done], stop_reason: "end_turn" });
  };
  const model = anthropic("m", { baseURL: "http://127.0.0.1:1", apiKey: API_KEY, fetch });
  await model.generate(request({ messages: [hello, own(looking, call), own(found, done), hello] }));
  await model.generate(request({ messages: [hello, own(looking, call), hello] }));
  expect(sent).toEqual([
    [
      [looking, call],
      [found, done],
    ],
    [[looking]],
  ]);
});

test("a block of text that has none is malformed, though it follows another", async () => {
  const content = [{ type: "text", text: "Hi" }, { type: "text" }];
  const fetch = async () => Response.json({ content, stop_reason: "end_turn" });
  const model = anthropic("m", { baseURL: "http://127.0.0.1:1", apiKey: API_KEY, fetch });
  await expect(model.generate(request())).rejects.toThrow("malformed");
});

test("sends files as images and documents, beside a result that is an error", async () => {
  const { model, requests } = await setUp(["Hi"]);
  const png = { type: "file", mediaType: "image/png", data: "AAAA" } as const;
  const pdf = { type: "file", mediaType: "application/pdf", data: "BBBB", name: "Bill" } as const;
  const messages: Message[] = [
    { role: "user", content: [png, pdf] },
    {
      role: "assistant",
      content: ["a", "b"].map((id) => ({ type: "tool_call", id, name: "ping", arguments: {} })),
    },
    {
      role: "user",
      content: [
        { type: "tool_result", callId: "a", text: "No.", isError: true, files: [png] },
        { type: "tool_result", callId: "b", text: "Yes.", isError: false, files: [pdf] },
      ],
    },
  ];
  await model.generate(request({ messages }));
  const image = { type: "image", source: { type: "base64", media_type: "image/png", data: "AAAA" } };
  const document = {
    type: "document",
    title: "Bill",
    source: { type: "base64", media_type: "application/pdf", data: "BBBB" },
  };
  expect(requests[0]?.messages[0]?.content).toEqual([image, document]);
  expect(requests[0]?.messages[2]?.content).toEqual([
    { type: "tool_result", tool_use_id: "a", content: "No.", is_error: true },
    { type: "tool_result", tool_use_id: "b", content: [{ type: "text", text: "Yes." }, document] },
    image,
  ]);
});

test("leaves out for good the thinking that the API refuses, and keeps what comes after", async () => {
  const refusal = { status: 400, message: "messages.1.content.0: Invalid `signature` in `thinking` block" };
  const { model, requests } = await setUp(["One", refusal, "Two", "Three", refusal, refusal]);
  const messages = [hello];
  for (let turn = 0; turn < 3; turn++) {
    messages.push({ role: "assistant", ...(await model.generate(request({ messages }))) }, hello);
  }
  await expect(model.generate(request({ messages }))).rejects.toThrow("Invalid `signature`");
  expect(requests.map((body) => JSON.stringify(body).split('"signature"').length - 1)).toEqual([
    0, 1, 0, 1, 2, 0,
  ]);
});

test("a mistake in the options throws at once", () => {
  expect(() => anthropic("")).toThrow("needs a model id");
  expect(() => anthropic("m", { maxTokens: 0 })).toThrow("maxTokens must be a positive whole number");
  expect(() => anthropic("m", { baseURL: "127.0.0.1:80" })).toThrow("baseURL must start with");
  expect(() => anthropic("m", { maxtokens: 1 } as never)).toThrow(
    'no option "maxtokens". The options are maxTokens',
  );
  expect(() => anthropic("m", { serverTools: ["web_search"] } as never)).toThrow("each with a type");
  expect(() => anthropic("m", { client: {} } as never)).toThrow("an Anthropic SDK client");
});
