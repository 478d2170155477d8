import { once } from "node:events";
import { createServer } from "node:http";
import { resolve, step } from "proviso";
import { expect, onTestFinished, test, vi } from "vitest";
import { failureOf, request, roundTrip } from "../../test/requests.ts";
import { standIn } from "../../test/stand-in.ts";
import { ollama, ollamaUrl } from "./ollama.ts";

test.each([
  [undefined, "http://127.0.0.1:11434/v1"],
  ["0.0.0.0", "http://127.0.0.1:11434/v1"],
  [":8080", "http://127.0.0.1:8080/v1"],
  [' "gpu" ', "http://gpu:11434/v1"],
  ["gpu:8080/llm", "http://gpu:8080/llm/v1"],
  ["::", "http://[::1]:11434/v1"],
  ["[::1]:8080", "http://[::1]:8080/v1"],
  ["https://gpu/", "https://gpu/v1"],
  ["http://gpu:8080/v1/", "http://gpu:8080/v1"],
])("OLLAMA_HOST=%s means %s", (setting, url) => {
  expect(ollamaUrl(setting)).toBe(url);
});

test.each(["gpu:port", "ftp://gpu", "http://me:word@gpu", "two words"])(
  "OLLAMA_HOST=%s is refused",
  (setting) => {
    expect(() => ollamaUrl(setting)).toThrow("OLLAMA_HOST must be");
  },
);

test("a PDF in a prompt is an error, and not left out in silence", async () => {
  const api = await standIn("ollama", []);
  const content = [{ type: "file", mediaType: "application/pdf", data: "AAAA" } as const];
  expect(
    await failureOf(ollama("m", { baseURL: api.url }), { messages: [{ role: "user", content }] }),
  ).toMatchObject({
    stopReason: "configuration",
    message: "Ollama cannot read PDFs. Send the text, or the pages as images.",
  });
});

test("a GIF in a prompt is an error, and one in a result is left out with a note", async () => {
  const api = await standIn("ollama", [{ text: "Hi" }]);
  const model = ollama("m", { baseURL: api.url });
  const gif = { type: "file", mediaType: "image/gif", data: "AAAA" } as const;
  expect((await failureOf(model, { messages: [{ role: "user", content: [gif] }] })).message).toBe(
    "Ollama cannot read GIFs. Send a PNG or a JPEG.",
  );
  const messages = [
    { role: "assistant", content: [{ type: "tool_call", id: "a", name: "draw", arguments: {} }] },
    {
      role: "user",
      content: [{ type: "tool_result", callId: "a", text: "Here.", isError: false, files: [gif] }],
    },
  ];
  await model.generate(request({ messages }));
  expect(api.requests[0]?.messages.at(-1).content).toContain("left out, because you cannot be sent GIFs");
});

test("options go where Ollama's own API has them, and it is told never to cut the prompt", async () => {
  const api = await standIn("ollama", async () => ({ text: "Hi" }));
  const extraBody = { temperature: 0, stop: "END", keep_alive: "1h", options: { top_k: 5 }, truncate: true };
  const options = { maxTokens: 50, effort: "none", contextTokens: 32_768, extraBody } as const;
  const model = ollama("m", { baseURL: api.url, ...options });
  await roundTrip(model);
  expect(api.requests[1]).toEqual({
    model: "m",
    stream: false,
    think: false,
    keep_alive: "1h",
    options: { num_ctx: 32_768, num_predict: 50, temperature: 0, stop: ["END"], top_k: 5 },
    truncate: false,
    shift: false,
    messages: [
      { role: "user", content: "Hello" },
      { role: "assistant", content: "Hi", thinking: "Let me think." },
      { role: "user", content: "Hello" },
    ],
  });
  expect(model.settings).toMatchObject(options);
});

test.each([
  [400, "request (9000 tokens) exceeds the available context size (4096 tokens)", true, /contextTokens/],
  [400, "the input length exceeds the context length", true, /contextTokens/],
  [
    200,
    "input length (9000 tokens) exceeds the model's maximum context length (4096 tokens)",
    true,
    /contextTokens/,
  ],
  [404, "model not found", false, /ollama pull qwen3:8b.*model not found/],
])("reads %i %s", async (status, error, promptTooLong, message) => {
  const api = await standIn("ollama", async () => ({ status, body: { error } }));
  for (const stream of [false, true]) {
    expect(await failureOf(ollama("qwen3:8b", { baseURL: api.url, stream }))).toMatchObject({
      promptTooLong,
      transient: false,
      message: expect.stringMatching(message),
    });
  }
});

test.each([
  [undefined, true],
  [20, undefined],
])(
  "a reply that is cut with a limit of %s tokens says whether the window filled",
  async (maxTokens, windowFull) => {
    const api = await standIn("ollama", [{ text: "So", finish: "truncated" }]);
    const reply = await ollama("m", { baseURL: api.url, maxTokens }).generate(request());
    expect([reply.finish, reply.windowFull]).toEqual(["truncated", windowFull]);
  },
);

test("a gateway that serves only /v1 is used through that, with one warning", async () => {
  const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warned.mockRestore());
  const paths = [];
  const gateway = createServer(({ url }, response) => {
    paths.push(url);
    if (url !== "/v1/chat/completions") return response.writeHead(404).end("Not Found");
    const choices = [{ index: 0, finish_reason: "stop", message: { role: "assistant", content: "Hello." } }];
    response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ choices }));
  }).listen(0, "127.0.0.1");
  await once(gateway, "listening");
  onTestFinished(() => void gateway.close());
  const model = ollama("qwen3:8b", {
    baseURL: `http://127.0.0.1:${gateway.address().port}/v1`,
    stream: false,
  });
  for (const _twice of [1, 2]) expect(await resolve(step("Greet."), { model })).toBe("Hello.");
  expect(paths).toEqual(["/api/chat", "/v1/chat/completions", "/v1/chat/completions"]);
  expect(warned.mock.calls).toEqual([
    [expect.stringContaining("drops the oldest messages"), "ProvisoWarning"],
  ]);
});
