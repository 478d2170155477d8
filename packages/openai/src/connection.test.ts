import { inspect } from "node:util";
import OpenAI from "openai";
import { resolve, run, step } from "proviso";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { failureOf, request } from "../test/requests.ts";
import { standIn } from "../test/stand-in.ts";
import { gemini, ollama, openai, openaiCompatible } from "./index.ts";

beforeEach(() => {
  for (const name of Object.keys(process.env))
    if (/^(OPENAI|GEMINI|GOOGLE|OLLAMA)_/.test(name)) vi.stubEnv(name, undefined);
});
afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["openai:ft:gpt-6:shop", "responses", "OPENAI_BASE_URL", "Bearer for-openai"],
  ["gemini:gemini-3-flash", "gemini", "GEMINI_BASE_URL", "Bearer for-gemini"],
  ["ollama:qwen3:8b", "ollama", "OLLAMA_HOST", undefined],
] as const)("the string %s finds its own server and key", async (model, kind, variable, authorization) => {
  const api = await standIn(kind, [{ text: "Hi" }]);
  vi.stubEnv(variable, kind === "ollama" ? new URL(api.url).host : api.url);
  vi.stubEnv("OPENAI_API_KEY", "for-openai");
  vi.stubEnv("GEMINI_API_KEY", "for-gemini\n");
  expect(await resolve(step("Greet."), { model })).toBe("Hi");
  expect(api.requests[0]?.model).toBe(model.replace(/^\w+:/, ""));
  expect(api.headers[0]?.authorization).toBe(authorization);
});

test.each([
  [openaiCompatible, undefined],
  [openaiCompatible, "its-own"],
  [gemini, "its-own"],
  [ollama, undefined],
])("nothing that the environment holds for OpenAI goes to another server (%#)", async (make, apiKey) => {
  for (const name of ["API_KEY", "ADMIN_KEY", "ORG_ID", "PROJECT_ID"])
    vi.stubEnv(`OPENAI_${name}`, "private");
  vi.stubEnv("OPENAI_CUSTOM_HEADERS", "X-Gateway: private\nAuthorization: Bearer private");
  const api = await standIn(make === ollama ? "ollama" : "compatible", [{ text: "Hi" }]);
  await make("m", { baseURL: api.url, apiKey, headers: { "x-title": "Shop" } }).generate(request());
  expect(JSON.stringify(api.headers)).not.toContain("private");
  expect([api.headers[0]?.authorization, api.headers[0]?.["x-title"]]).toEqual([
    apiKey && "Bearer its-own",
    "Shop",
  ]);
});

test.each([
  [openai, "No OpenAI API key. Set OPENAI_API_KEY, or pass openai(id, { apiKey })."],
  [gemini, "No Gemini API key. Set GEMINI_API_KEY, or pass gemini(id, { apiKey })."],
])("a missing key names the fix, and sends nothing (%#)", async (make, message) => {
  vi.stubEnv(make === openai ? "GEMINI_API_KEY" : "OPENAI_API_KEY", "the-other-key");
  const api = await standIn("compatible", []);
  const { error } = await run(step("Greet."), { model: make("m", { baseURL: api.url }) });
  expect([error?.stopReason, error?.message, api.headers]).toEqual(["configuration", message, []]);
});

test("a missing package names the fix, and only once it is needed", async () => {
  vi.doMock("openai", () => Promise.reject(new Error("Cannot find package 'openai'")));
  onTestFinished(() => void vi.doUnmock("openai"));
  const model = ollama("m", { baseURL: (await standIn("ollama", [])).url });
  expect(await failureOf(model)).toMatchObject({
    stopReason: "configuration",
    message: "ollama() needs the package openai, which could not be loaded. Run: npm install openai",
  });
});

test("uses a given client, without its retries, and keeps its key and a header's out of errors", async () => {
  const api = await standIn("compatible", [
    { status: 500, body: { error: "Saw client-key and header-key" } },
  ]);
  const client = new OpenAI({ baseURL: api.url, apiKey: "client-key", maxRetries: 5 });
  const model = openaiCompatible("m", { client, headers: { "api-key": "header-key" } });
  const error = await failureOf(model);
  expect([error.status, api.requests.length]).toEqual([500, 1]);
  expect(error.message).toContain("Saw [redacted] and [redacted]");
  expect(inspect([model, error], { depth: null, showHidden: true })).not.toMatch(/(client|header)-key/);
});

test.each([true, false])("stream: %s decides, whoever is watching", async (stream) => {
  const api = await standIn("ollama", [{ text: "Hi" }]);
  await ollama("m", { baseURL: api.url, stream }).generate(
    request({ onDelta: stream ? undefined : () => {} }),
  );
  expect(api.requests[0]?.stream ?? false).toBe(stream);
});

test.each<[() => unknown, string]>([
  [() => openai(" "), "openai() needs a model id"],
  [() => openai("m", "sk-secret" as never), "options must be an object"],
  [() => openai("m", { baseUrl: "x" } as never), 'no option "baseUrl". The options are baseURL'],
  [() => openai("m", { extraBody: { tools: [] } }), "extraBody must be an object with none of"],
  [() => openai("m", { headers: { a: "sk-secret\nb" } }), "each with one line of text"],
  [() => openai("m", { headers: new Headers() as never }), "headers must be a plain object"],
  [() => gemini("m", { baseURL: "https://me:sk-secret@gateway.invalid" }), "cannot hold a password"],
  [() => ollama("m", { baseURL: "localhost:1" }), "baseURL must start with http"],
  [() => openaiCompatible("m", undefined as never), "needs a baseURL"],
])("a mistake in the options throws at once, and shows no secret (%#)", (make, message) => {
  expect(make).toThrow(message);
  expect(make).not.toThrow("sk-secret");
});

test("a client that fetches its key gets one more try with a new one", async () => {
  const api = await standIn("compatible", [{ status: 401, body: {} }, { text: "Hi" }]);
  let issued = 0;
  const client = new OpenAI({ baseURL: api.url, apiKey: async () => `token-${++issued}` });
  expect(await resolve(step("Greet."), { model: openaiCompatible("m", { client }) })).toBe("Hi");
  expect(api.headers.map(({ authorization }) => authorization)).toEqual(["Bearer token-1", "Bearer token-2"]);
});
