import { inspect } from "node:util";
import type { Model, ModelError } from "@proviso/core";
import { expect, onTestFinished, test, vi } from "vitest";
import { API_KEY, type ErrorReply, standIn } from "../test/stand-in.ts";
import { anthropic } from "./index.ts";

function failureOf(model: Model): Promise<ModelError> {
  const signal = new AbortController().signal;
  return model
    .generate({ messages: [{ role: "user", content: [{ type: "text", text: "Hi" }] }], tools: [], signal })
    .then(
      () => expect.unreachable("The request succeeded."),
      (error) => error,
    );
}

test.each<[ErrorReply, Partial<ModelError>]>([
  [{ status: 400 }, { transient: false }],
  [{ status: 401 }, { transient: false, message: expect.stringContaining("ANTHROPIC_API_KEY") }],
  [{ status: 408 }, { transient: true }],
  [{ status: 529 }, { transient: true, retryAfterMs: 1 }],
  [
    { status: 429, headers: { "retry-after": "7" } },
    { transient: true, retryAfterMs: 7000 },
  ],
  [{ status: 429, headers: { "retry-after": "Wed, 21 Oct 2015 07:28:00 GMT" } }, { retryAfterMs: 0 }],
  [
    { status: 429, headers: {} },
    { transient: true, retryAfterMs: undefined },
  ],
  [{ status: 429, errorCode: "enforced_spend_limit_reached" }, { transient: false }],
  [{ status: 429, errorCode: "contract_spend_limit_reached" }, { transient: false }],
  [{ status: 500, headers: { "x-should-retry": "false" } }, { transient: false }],
  [{ status: 400, headers: { "x-should-retry": "true" } }, { transient: true }],
  [
    { status: 400, message: "prompt is too long: 9 > 8" },
    { message: expect.stringMatching(/Send less.*9 > 8/) },
  ],
])("reads %j", async (reply, expected) => {
  const api = await standIn([reply]);
  expect(await failureOf(api.model)).toMatchObject({ name: "ModelError", status: reply.status, ...expected });
  expect(api.requests).toHaveLength(1);
});

test("a refused connection is transient, and says why", async () => {
  const api = await standIn([]);
  await api.close();
  expect(await failureOf(api.model)).toMatchObject({
    transient: true,
    message: expect.stringContaining("ECONNREFUSED"),
  });
});

test("a missing key names the fix, and is looked for again at the next request", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("ANTHROPIC_API_KEY", undefined);
  vi.stubEnv("ANTHROPIC_AUTH_TOKEN", undefined);
  const api = await standIn([{ status: 500 }]);
  const model = anthropic("claude-sonnet-5-5", { baseURL: api.url });
  expect(await failureOf(model)).toMatchObject({
    stopReason: "configuration",
    message: "No Anthropic API key. Set ANTHROPIC_API_KEY, or pass anthropic(id, { apiKey }).",
  });
  vi.stubEnv("ANTHROPIC_API_KEY", API_KEY);
  expect((await failureOf(model)).status).toBe(500);
});

test("the key is in no printed or serialised model or error, even if the server quotes it", async () => {
  const api = await standIn([
    { status: 401 },
    { status: 401, message: `Bad key ${API_KEY}` },
    { status: 401, headers: { "x-seen": API_KEY } },
  ]);
  const mistyped = anthropic("claude-sonnet-5-5", { baseURL: api.url, apiKey: `${API_KEY}\nmore` });
  const errors = await Promise.all([api.model, api.model, api.model, mistyped].map(failureOf));
  for (const value of [api.model, ...errors]) {
    expect(inspect(value, { depth: null, showHidden: true }) + JSON.stringify(value)).not.toContain(API_KEY);
  }
});
