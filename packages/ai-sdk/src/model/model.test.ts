import { APICallError, LoadAPIKeyError, simulateReadableStream } from "ai";
import { MockLanguageModelV3, MockLanguageModelV4 } from "ai/test";
import { conversation, defineTool, resolve, run, step } from "proviso";
import { fromAiModel } from "proviso/ai-sdk";
import { expect, onTestFinished, test, vi } from "vitest";

// The conformance suite runs a real provider. These are the cases that it does not reach.
const usage = { inputTokens: { total: 3 }, outputTokens: { total: 2 } };
const reply = (content, unified = "stop", more = {}) => ({
  content,
  finishReason: { unified, raw: unified },
  usage,
  warnings: [],
  ...more,
});
const text = (text) => ({ type: "text", text });
const call = (toolName, input) => ({
  type: "tool-call",
  toolCallId: "c1",
  toolName,
  input: JSON.stringify(input),
});
const look = defineTool({ name: "look", effect: "read", run: () => "Seen." });

test("a typed answer comes through a tool unless structured output is asked for", async () => {
  const inner = new MockLanguageModelV4({
    doGenerate: reply([call("final_answer", { n: 1 })], "tool-calls"),
  });
  const schema = { type: "object", properties: { n: { type: "number" } }, required: ["n"] };
  expect(await resolve(step("Count.", { schema }), { model: fromAiModel(inner) })).toEqual({ n: 1 });
  expect(inner.doGenerateCalls[0].responseFormat).toBeUndefined();
});

test("streamed reasoning goes back with its signature, and is never the answer", async () => {
  const signed = { mock: { signature: "s" } };
  const streamOf = (...chunks) => ({
    stream: simulateReadableStream({ chunks: [...chunks, { type: "finish", ...reply([]) }] }),
  });
  const inner = new MockLanguageModelV4({
    doStream: [
      streamOf(
        { type: "reasoning-start", id: "0" },
        { type: "reasoning-delta", id: "0", delta: "Hm." },
        { type: "reasoning-end", id: "0", providerMetadata: signed },
        call("look", {}),
      ),
      streamOf({ type: "text-delta", id: "0", delta: "Done." }),
    ],
  });
  const running = run(step("Look.", { tools: [look] }), { model: fromAiModel(inner) });
  let shown = "";
  for await (const piece of running.text()) shown += piece;
  expect(shown).toBe("Done.");
  expect(inner.doStreamCalls[1].prompt[1].content).toEqual([
    { type: "reasoning", text: "Hm.", providerOptions: signed },
    { type: "tool-call", toolCallId: "c1", toolName: "look", input: {} },
  ]);
});

test("reasoning that the provider refuses is left out, once", async () => {
  const inner = new MockLanguageModelV4({
    doGenerate: async ({ prompt }) => {
      if (!JSON.stringify(prompt).includes("Hm."))
        return reply([{ type: "reasoning", text: "Hm." }, text("Hi.")]);
      throw new APICallError({ message: "The encrypted content could not be verified.", statusCode: 400 });
    },
  });
  const [chat, model] = [conversation(), fromAiModel(inner)];
  await resolve(chat.send("One."), { model });
  expect(await resolve(chat.send("Two."), { model })).toBe("Hi.");
  expect(inner.doGenerateCalls).toHaveLength(3);
});

test("a provider's own tool is offered, and its call is not run here", async () => {
  const search = { type: "provider", id: "mock.search", args: { max: 1 }, isProviderExecuted: true };
  const inner = new MockLanguageModelV4({
    doGenerate: reply([{ ...call("search", {}), providerExecuted: true }, text("Found.")]),
  });
  const model = fromAiModel(inner, { serverTools: { search } });
  expect(await run(step("Find."), { model })).toMatchObject({ value: "Found.", usage: { toolCalls: 0 } });
  expect(inner.doGenerateCalls[0].tools).toEqual([
    { type: "provider", name: "search", id: "mock.search", args: { max: 1 } },
  ]);
});

test("a server tool's token shapes the cache key, and is not in the model's settings", () => {
  const settingsWith = (authorization) => {
    const remote = { type: "provider", id: "mock.mcp", args: { authorization }, isProviderExecuted: true };
    return JSON.stringify(fromAiModel(new MockLanguageModelV4(), { serverTools: { remote } }).settings);
  };
  expect(settingsWith("secret-1")).not.toContain("secret-1");
  expect(settingsWith("secret-1")).not.toBe(settingsWith("secret-2"));
});

test("a reply that ends for an unknown reason is not an answer", async () => {
  const finishReason = { unified: "other", raw: "MALFORMED_FUNCTION_CALL" };
  const model = fromAiModel(
    new MockLanguageModelV4({ doGenerate: reply([text("So")], "", { finishReason }) }),
  );
  const { stopReason, error } = await run(step("Go."), { model });
  expect([stopReason, error.message]).toEqual(["model_error", expect.stringContaining("MALFORMED")]);
});

test("a missing key is not retried", async () => {
  const inner = new MockLanguageModelV4({
    doGenerate: () => Promise.reject(new LoadAPIKeyError({ message: "Set MOCK_API_KEY." })),
  });
  const { error } = await run(step("Go."), { model: fromAiModel(inner) });
  expect([error.message, inner.doGenerateCalls.length]).toEqual([expect.stringContaining("MOCK_API_KEY"), 1]);
});

test.each([
  "This model's maximum prompt length is 131072 but the request contains 140000 tokens.",
  "Please reduce the length of the messages or completion.",
  "the request exceeds the available context size, try increasing it",
  "The decoder prompt (length 9000) is longer than the maximum model length of 8192.",
  "too many total text bytes: 9000001 > 9000000",
])("a prompt is known to be too long from: %s", async (message) => {
  const doGenerate = () => Promise.reject(new APICallError({ message, statusCode: 400 }));
  const { error } = await run(step("Go."), { model: fromAiModel(new MockLanguageModelV4({ doGenerate })) });
  expect(error.message).toContain("The prompt is too long");
});

test("a provider that counts no tokens cannot be held to a budget", async () => {
  const doGenerate = reply([text("Hi.")], "stop", { usage: { inputTokens: {}, outputTokens: {} } });
  const model = fromAiModel(new MockLanguageModelV4({ doGenerate }));
  const { error } = await run(step("Go."), { model, budget: { tokens: 10 } });
  expect(error.message).toContain("does not report its usage");
});

test("a setting that the provider drops is one warning", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const warnings = [{ type: "unsupported", feature: "temperature" }];
  const inner = new MockLanguageModelV3({ doGenerate: reply([text("Hi.")], "stop", { warnings }) });
  const model = fromAiModel(inner, { temperature: 0 });
  for (const prompt of ["One.", "Two."]) await resolve(step(prompt), { model });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("unsupported: temperature"), "ProvisoWarning"]]);
});

test("a model's id, or a misspelt option, is refused at once", () => {
  expect(() => fromAiModel("openai/gpt-5")).toThrow("gateway(id)");
  expect(() => fromAiModel(new MockLanguageModelV4(), { maxToken: 1 })).toThrow("maxTokens");
});
