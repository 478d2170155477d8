import { defineTool, run, step } from "proviso";
import { describe, expect, test } from "vitest";
import { API_KEY, standIn, toolUse } from "../test/stand-in.ts";
import { type AnthropicOptions, anthropic } from "./index.ts";

async function connected(script, options: AnthropicOptions = {}) {
  const api = await standIn(script);
  return { ...api, model: anthropic("claude-haiku-4-5", { baseURL: api.url, apiKey: API_KEY, ...options }) };
}

describe.each([
  ["plain", 100],
  ["streamed", 30_000],
])("%s", (_mode, maxTokens) => {
  const own = { input_tokens: 1000, output_tokens: 100 };
  const spent = async (iterations, options = {}) => {
    const reply = { content: [{ type: "text", text: "Hi." }], usage: { ...own, iterations } };
    return run(step("Greet."), { model: (await connected([reply], { maxTokens })).model, ...options });
  };
  const advisor = {
    type: "advisor_message",
    model: "claude-opus-4-6",
    input_tokens: 100_000,
    output_tokens: 4000,
  };

  test("an advisor's tokens are counted at its own price, and a compaction's at the model's", async () => {
    const compaction = { type: "compaction", input_tokens: 150_000, output_tokens: 2000 };
    const { usage } = await spent([compaction, { type: "message", ...own }, advisor]);
    expect(usage).toMatchObject({ inputTokens: 251_000, outputTokens: 6100 });
    expect(usage.usd).toBeCloseTo((151_000 * 1 + 2100 * 5 + 100_000 * 5 + 4000 * 25) / 1e6, 9);
  });

  test("a model that answered in another's place is billed at its own price", async () => {
    const declined = { type: "message", model: "claude-haiku-4-5", input_tokens: 1000, output_tokens: 10 };
    const { usage } = await spent([declined, { type: "fallback_message", model: "claude-opus-4-6", ...own }]);
    expect(usage.usd).toBeCloseTo((1000 * 1 + 10 * 5 + 1000 * 5 + 100 * 25) / 1e6, 9);
  });

  test("an advisor with no price makes the cost unknown, and cannot be held to a budget", async () => {
    const unknown = [{ ...advisor, model: "novel" }];
    expect((await spent(unknown)).usage.usd).toBeNull();
    expect((await spent(unknown, { budget: { usd: 1 } })).error?.message).toContain(
      "anthropic:novel has no known price",
    );
  });

  test("a tool of Anthropic's that the caller must run is an error that names it", async () => {
    const serverTools = [{ type: "memory_20250818", name: "memory" }];
    const content = [{ type: "text", text: "Let me look." }, toolUse("memory", { command: "view" })];
    const { model, requests } = await connected([{ content }], { maxTokens, serverTools });
    const { stopReason, error } = await run(step("Recall."), { model });
    expect([stopReason, requests.length]).toEqual(["model_error", 1]);
    expect(error?.message).toContain("Claude called memory, which the caller must run");
  });
});

test("extraBody is sent, merged with the request's own fields, and kept out of the settings", async () => {
  const extraBody = {
    inference_geo: "us",
    metadata: { user_id: "private" },
    output_config: { task_budget: 5 },
  };
  const { model, requests } = await connected(["Hi."], { extraBody, effort: "low" });
  await run(step("Greet."), { model });
  expect(requests[0]).toMatchObject({ ...extraBody, output_config: { effort: "low", task_budget: 5 } });
  expect(JSON.stringify(model.settings)).not.toContain("private");
  expect(model.settings).not.toEqual(anthropic("m", { effort: "low", extraBody: {} }).settings);
  expect(() => anthropic("m", { extraBody: { messages: [] } })).toThrow(
    "extraBody must be an object with none of",
  );
});

test("a tool whose loading is deferred does not get the cache marker", async () => {
  const { model, requests } = await connected(["Hi."]);
  const tools = [
    defineTool({ name: "often", run: () => "" }),
    defineTool({ name: "seldom", providerOptions: { anthropic: { defer_loading: true } }, run: () => "" }),
  ];
  await run(step("Greet.", { tools }), { model });
  expect(requests[0]?.tools?.map((tool) => ["cache_control" in tool, tool.defer_loading])).toEqual([
    [true, undefined],
    [false, true],
  ]);
});
