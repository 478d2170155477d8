import { type Model, type ModelReply, run, step } from "proviso";
import { anthropic } from "proviso/anthropic";
import { openai } from "proviso/openai";
import { expect, test } from "vitest";
import { API_KEY, standIn as anthropicStandIn } from "../../anthropic/test/stand-in.ts";
import { standIn as openaiStandIn } from "../../openai/test/stand-in.ts";
import { ADAPTERS, connected } from "./adapters.ts";

const CLAUDE = "claude-sonnet-4-6";

async function searchingClaude(maxTokens?: number) {
  const usage = {
    input_tokens: 1000,
    output_tokens: 100,
    cache_creation_input_tokens: 30_000,
    cache_creation: { ephemeral_5m_input_tokens: 10_000, ephemeral_1h_input_tokens: 20_000 },
    server_tool_use: { web_search_requests: 3, web_fetch_requests: 2 },
  };
  const { url } = await anthropicStandIn(() => ({ content: [{ type: "text", text: "Wet." }], usage }));
  return anthropic(CLAUDE, { baseURL: url, apiKey: API_KEY, maxTokens });
}

test.each([100, 30_000])("Claude's searches and one-hour cache writes are billed (%#)", async (maxTokens) => {
  const { usage } = await run(step("Rain?"), { model: await searchingClaude(maxTokens) });
  expect(usage.usd).toBeCloseTo((1000 * 3 + 10_000 * 3.75 + 20_000 * 6 + 100 * 15) / 1e6 + 3 * 0.01, 9);
});

test.each([
  [{ cacheWrite: 1 }, 0.03],
  [{ cacheWrite: 1, cacheWrite1h: 2, webSearch: 0.5 }, 1.55],
])("a price of the user's own, %j, is used whole", async (rates, usd) => {
  const prices = { [`anthropic:${CLAUDE}`]: { input: 0, output: 0, ...rates } };
  const { usage } = await run(step("Rain?"), { model: await searchingClaude(), prices });
  expect(usage.usd).toBeCloseTo(usd, 9);
});

test("OpenAI's searches are billed, and the pages that it opens are not", async () => {
  const output = [
    ...["search", "open_page", "search"].map((type) => ({ type: "web_search_call", action: { type } })),
    { type: "file_search_call" },
    { type: "message", content: [{ type: "output_text", text: "Wet." }] },
  ];
  const body = { output, usage: { input_tokens: 1000, output_tokens: 0 } };
  const { url } = await openaiStandIn("responses", [{ status: 200, body }]);
  const { usage } = await run(step("Rain?"), { model: openai("gpt-4.1", { baseURL: url, apiKey: API_KEY }) });
  expect(usage.usd).toBeCloseTo(0.002 + 2 * 0.01 + 0.0025, 9);
});

// The AI SDK's provider for Anthropic refuses such a reply itself.
test.each(ADAPTERS.filter((adapter) => adapter !== "aiSdk"))(
  "a server behind %s that reports no usage cannot be held to a budget",
  async (adapter) => {
    const withoutUsage: typeof fetch = async (...args) => {
      const response = await fetch(...args);
      return new Response(
        (await response.text()).replace(/"(usage|\w*eval_count)"/g, '"other_$1"'),
        response,
      );
    };
    const { model } = await connected(adapter, async () => ({ text: "Hi." }), withoutUsage);
    expect((await run(step("Greet."), { model })).value).toBe("Hi.");
    const plain = await run(step("Greet."), { model, budget: { tokens: 10 } });
    const streamed = run(step("Greet."), { model, budget: { tokens: 10 } });
    streamed.subscribe(() => {});
    for (const { error } of [plain, await streamed])
      expect(error?.message).toContain("does not report its usage");
  },
);

const giving = (fields: object): Model => ({
  id: "example:odd",
  generate: async () =>
    ({ content: [{ type: "text", text: "Hi." }], finish: "complete", ...fields }) as ModelReply,
});

test.each([Number.NaN, -5, "12"])("a count of %s is not added to the totals", async (inputTokens) => {
  const model = giving({ usage: { inputTokens } });
  expect(await run(step("Greet."), { model })).toMatchObject({ value: "Hi.", usage: { inputTokens: 0 } });
  expect((await run(step("Greet."), { model, budget: { tokens: 10 } })).stopReason).toBe("configuration");
});

test.each(["length", undefined])("a finish of %s is a mistake, not a whole reply", async (finish) => {
  const { error } = await run(step("Greet."), { model: giving({ finish }) });
  expect(error?.message).toContain('finish is "complete" or');
});
