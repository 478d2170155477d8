import assert from "node:assert/strict";
import { defineTool, type RunResult, run, step } from "proviso";
import { anthropic } from "proviso/anthropic";
import { callsOf, type Exchange, type RequestBody, replyOf } from "./recording.ts";
import { ANSWER_TOOL, type Scenario } from "./scenario.ts";
import { serve } from "./serve.ts";

/** Too many for a plain request, so the adapter streams. */
const STREAMED_MAX_TOKENS = 64_000;

/** Runs a real step against a scenario, and throws at the first thing that differs from the recording. */
export async function check(scenario: Scenario): Promise<void> {
  const { exchanges, schema, answersByTool } = scenario;
  const server = await serve(exchanges);
  try {
    const ran: unknown[] = [];
    const model = anthropic("claude-sonnet-5-5", {
      baseURL: server.url,
      apiKey: "recorded-traffic",
      ...(exchanges.some(({ body }) => typeof body === "string") && { maxTokens: STREAMED_MAX_TOKENS }),
    });
    const result = await run(step("Answer as recorded.", { schema, tools: toolsOf(exchanges, ran) }), {
      model: answersByTool ? { ...model, supportsOutput: () => false } : model,
    });

    checkOutcome(scenario, result);
    assert.equal(server.requests.length, exchanges.length, "Each response must be asked for once.");
    assert.equal(Boolean(server.requests[0]?.output_config?.format), Boolean(schema && !answersByTool));
    const calls = exchanges.flatMap((exchange) => callsOf(replyOf(exchange)));
    assert.deepEqual(
      ran,
      calls.filter(({ name }) => name !== ANSWER_TOOL).map(({ name, input }) => ({ name, input })),
    );
    checkUsage(exchanges, result);
    checkFollowUps(exchanges, server.requests);
  } finally {
    server.close();
  }
}

/** A tool for each name that the replies call, a cut-off call included: it must be there and not be run. */
function toolsOf(exchanges: Exchange[], ran: unknown[]) {
  const blocks = exchanges.flatMap((exchange) => replyOf(exchange)?.content ?? []);
  const names = new Set(blocks.flatMap(({ type, name }) => (type === "tool_use" && name ? [name] : [])));
  names.delete(ANSWER_TOOL);
  const recorded = exchanges.flatMap(({ request }) => request?.tools ?? []);
  return [...names].map((name) =>
    defineTool({
      name,
      description: "A recorded tool.",
      input: recorded.find((tool) => tool.name === name)?.input_schema ?? { type: "object" },
      run(input) {
        ran.push({ name, input });
        return `Result of ${name}.`;
      },
    }),
  );
}

function checkOutcome({ exchanges, stopReason, value }: Scenario, result: RunResult<unknown>): void {
  assert.equal(
    result.stopReason,
    stopReason,
    `Ended ${result.stopReason}, not ${stopReason}. ${result.error ?? ""}`,
  );
  const trimmed = (given: unknown) => (typeof given === "string" ? given.trim() : given);
  assert.deepEqual(trimmed(result.value), trimmed(value));
  const body = exchanges.at(-1)?.body;
  if (typeof body === "object" && "error" in body) {
    assert.ok(
      result.error?.message.includes(body.error.message),
      `The API's words are not in: ${result.error}`,
    );
  }
}

function checkUsage(exchanges: Exchange[], { usage }: RunResult<unknown>): void {
  const total = (field: string) =>
    exchanges.reduce((sum, exchange) => sum + (replyOf(exchange)?.usage[field] ?? 0), 0);
  const cacheReadTokens = total("cache_read_input_tokens");
  const cacheWriteTokens = total("cache_creation_input_tokens");
  assert.deepEqual(usage, {
    ...usage,
    requests: exchanges.length,
    inputTokens: total("input_tokens") + cacheReadTokens + cacheWriteTokens,
    outputTokens: total("output_tokens"),
    cacheReadTokens,
    cacheWriteTokens,
  });
}

/** Each request must be the one before it, plus the reply as it came, plus a result for each call. */
function checkFollowUps(exchanges: Exchange[], requests: RequestBody[]): void {
  for (const [index, exchange] of exchanges.slice(0, -1).entries()) {
    const [before, after] = requests.slice(index) as [RequestBody, RequestBody];
    assert.deepEqual({ ...after, messages: after.messages.slice(0, before.messages.length) }, before);
    const added = after.messages.slice(before.messages.length);
    const sentBy = (role: string) =>
      added.flatMap((message) => (message.role === role ? message.content : []));
    const reply = replyOf(exchange);
    assert.deepEqual(
      sentBy("assistant"),
      reply?.content.filter(({ type, text }) => type !== "text" || text?.trim()) ?? [],
    );
    if (reply?.content.length === 0) {
      assert.deepEqual(
        sentBy("user").map(({ type }) => type),
        ["text"],
        "An empty reply must get a nudge.",
      );
    } else {
      assert.deepEqual(
        sentBy("user"),
        callsOf(reply).map(({ id, name }) => ({
          type: "tool_result",
          tool_use_id: id,
          content: `Result of ${name}.`,
        })),
      );
    }
  }
}
