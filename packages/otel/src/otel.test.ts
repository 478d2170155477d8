import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { SpanKind, SpanStatusCode, trace } from "@opentelemetry/api";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import { configure, defineTool, fallback, ModelError, pipe, resolve, run, step, task } from "proviso";
import { otel } from "proviso/otel";
import { scriptedModel } from "proviso/testing";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { standIn } from "../../anthropic/test/stand-in.ts";

const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
const app = trace.getTracer("app");
beforeEach(() => exporter.reset());

const spans = () => exporter.getFinishedSpans();
const named = (name) => spans().filter((span) => span.name === name);
function pathOf(span) {
  const parent = spans().find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
  return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
}
const inSpan = (name, work) => app.startActiveSpan(name, (span) => work().finally(() => span.end()));
const toolOf = (body) =>
  defineTool({ name: "find", description: "Find.", input: { type: "object" }, run: body });
const find = (args = {}) => ({ toolCalls: [{ name: "find", arguments: args }] });

/** A run with every kind of text in it, each marked SECRET. */
function settle(hook) {
  const usage = { inputTokens: 1000, outputTokens: 100, cacheReadTokens: 0 };
  const busy = new ModelError("SECRET busy", { transient: true, retryAfterMs: 0 });
  const script = [{ ...find({ id: "SECRET id" }), usage }, busy, find(), "SECRET no", "SECRET yes"];
  const tool = toolOf(({ id }) => (id ? "SECRET order" : Promise.reject(new Error("SECRET lost"))));
  const ensure = [[(text) => text.endsWith("yes"), "SECRET rule"]];
  const job = step("SECRET prompt", { label: "settle", system: "SECRET system", tools: [tool], ensure });
  const model = scriptedModel(script, { id: "anthropic:claude-sonnet-4-5" });
  return run(
    pipe(job, (text) => text),
    { model, hooks: [hook] },
  );
}

test("a run is spans by the GenAI conventions, under the active span", async () => {
  await inSpan("POST /refund", () => settle(otel()));
  const agent = "POST /refund > invoke_workflow > pipe > invoke_agent settle";
  const [chat, tool] = [`${agent} > chat claude-sonnet-4-5`, `${agent} > execute_tool find`];
  expect(spans().map(pathOf).slice(0, 8)).toEqual([chat, tool, chat, chat, tool, chat, chat, agent]);

  const [request, , failed] = spans();
  expect(request.kind).toBe(SpanKind.CLIENT);
  expect(request.attributes).toEqual({
    "gen_ai.operation.name": "chat",
    "gen_ai.provider.name": "anthropic",
    "gen_ai.request.model": "claude-sonnet-4-5",
    "gen_ai.response.finish_reasons": ["tool_call"],
    "gen_ai.usage.input_tokens": 1000,
    "gen_ai.usage.output_tokens": 100,
    "gen_ai.usage.cache_read.input_tokens": 0,
    "proviso.usd": expect.closeTo(0.0045, 6),
  });
  expect([failed.status.code, failed.attributes["error.type"]]).toEqual([
    SpanStatusCode.ERROR,
    "model_error",
  ]);
  expect(named("execute_tool find").map(({ attributes }) => attributes)).toMatchObject([
    {
      "gen_ai.operation.name": "execute_tool",
      "gen_ai.tool.name": "find",
      "gen_ai.tool.call.id": "call_0_0",
    },
    { "error.type": "tool_error" },
  ]);
  expect(named("invoke_agent settle")).toMatchObject([
    {
      status: { code: SpanStatusCode.UNSET },
      attributes: { "gen_ai.agent.name": "settle", "gen_ai.provider.name": "anthropic" },
      events: [
        { name: "proviso.retry", attributes: { "proviso.attempt": 2, "proviso.wait_ms": 0 } },
        { name: "proviso.violation", attributes: { "proviso.kind": "ensure" } },
        { name: "proviso.correction" },
      ],
    },
  ]);
});

test("a contract that is only being tried is told from one that refused", async () => {
  const tool = defineTool({ name: "find", require: [[() => false, "No.", { enforce: false }]], run() {} });
  await run(step("Go.", { tools: [tool] }), { model: scriptedModel([find(), "Done."]), hooks: [otel()] });
  expect(named("execute_tool find")[0].events.map(({ attributes }) => attributes)).toEqual([
    { "proviso.kind": "require", "proviso.enforced": false },
  ]);
});

test("content is left out unless it is asked for", async () => {
  const secrets = async (options) => {
    exporter.reset();
    await settle(otel(options));
    const exported = JSON.stringify(
      spans().map(({ name, attributes, events, status }) => [name, attributes, events, status]),
    );
    return [...new Set(exported.match(/(?<=SECRET )\w+/g))].sort().join(" ");
  };
  expect(await secrets()).toBe("");
  expect(await secrets({ content: true })).toBe("busy id lost no order prompt rule system yes");

  const [first, second] = named("chat claude-sonnet-4-5").map(({ attributes }) => attributes);
  const call = { type: "tool_call", id: "call_0_0", name: "find", arguments: { id: "SECRET id" } };
  expect(JSON.parse(first["gen_ai.output.messages"])).toEqual([
    { role: "assistant", parts: [call], finish_reason: "tool_call" },
  ]);
  expect(JSON.parse(second["gen_ai.input.messages"])).toEqual([
    { role: "tool", parts: [{ type: "tool_call_response", id: "call_0_0", response: "SECRET order" }] },
  ]);
});

test("the app's own spans go under the call, request or stage that made them", async () => {
  const later = async (name) => {
    await new Promise((go) => setTimeout(go, 1));
    app.startSpan(name).end();
    return name;
  };
  const tools = ["a", "b"].map((name) =>
    defineTool({ name, effect: "read", input: { type: "object" }, run: () => later(`query ${name}`) }),
  );
  const scripted = scriptedModel([{ toolCalls: [{ name: "a" }, { name: "b" }] }, "Done."]);
  const model = { id: "own", generate: (request) => later("POST").then(() => scripted.generate(request)) };
  const job = pipe(
    step("Go.", { tools }),
    task("save", () => later("INSERT")),
  );
  await inSpan("app", async () => {
    await run(job, { model, hooks: [otel()] });
    await later("after");
  });
  const paths = ["query a", "query b", "POST", "INSERT", "after"].flatMap(named).map(pathOf);
  expect(paths.map((path) => path.replace("app > invoke_workflow > pipe > ", ""))).toEqual([
    "invoke_agent > execute_tool a > query a",
    "invoke_agent > execute_tool b > query b",
    "invoke_agent > chat own > POST",
    "invoke_agent > chat own > POST",
    "task save > INSERT",
    "app > after",
  ]);
});

test("one hook keeps concurrent runs under their own callers", async () => {
  const hook = otel();
  await Promise.all(["a", "b"].map((name) => inSpan(name, () => settle(hook))));
  const callers = named("execute_tool find").map((span) => pathOf(span)[0]);
  expect(callers.sort()).toEqual(["a", "a", "b", "b"]);
});

test("with a hook for the whole process, a run inside a tool is reported once, under that call", async () => {
  configure({ hooks: [otel()] });
  onTestFinished(() => configure({ hooks: [] }));
  const tool = toolOf(() => resolve(step("Look.", { label: "inner" })));
  await run(step("Go.", { tools: [tool] }), { model: scriptedModel([find(), "Seen.", "Done."]) });
  expect(named("invoke_agent inner").map(pathOf)).toEqual([
    "invoke_workflow > invoke_agent > execute_tool find > invoke_agent inner",
  ]);
});

test("an aborted run ends every span, on the tracer that it was given", async () => {
  const own = new InMemorySpanExporter();
  const tracer = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(own)] }).getTracer("own");
  const controller = new AbortController();
  const tool = toolOf(() => new Promise(() => controller.abort()));
  const options = { model: scriptedModel([find()]), signal: controller.signal, hooks: [otel({ tracer })] };
  await run(step("Go.", { tools: [tool] }), options);
  expect(own.getFinishedSpans().map(({ name, attributes }) => [name, attributes["error.type"]])).toEqual([
    ["chat scripted", undefined],
    ["execute_tool find", expect.any(String)],
    ["invoke_agent", "aborted"],
    ["invoke_workflow", "aborted"],
  ]);
  expect(spans()).toEqual([]);
});

test("a run that waits for approval has no failed span, at any depth", async () => {
  const folder = mkdtempSync(join(tmpdir(), "proviso-otel-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const guarded = defineTool({
    name: "find",
    input: { type: "object" },
    approval: true,
    run: () => "Found.",
  });
  const tool = toolOf(() => resolve(step("Look.", { tools: [guarded] })));
  const options = { id: "r1", journal: join(folder, "journal.sqlite"), hooks: [otel()] };
  await run(step("Go.", { tools: [tool] }), { model: scriptedModel([find(), find()]), ...options });
  const ends = spans().filter(({ name }) => !name.startsWith("chat"));
  expect(ends.map(({ status, attributes }) => [status.code, attributes["proviso.stop_reason"]])).toEqual(
    Array(5).fill([SpanStatusCode.UNSET, "needs_approval"]),
  );
});

test("a fallback can be told from a retry without content", async () => {
  const fail = () => Promise.reject(new Error("No."));
  await run(
    fallback(fail, async () => 1),
    { hooks: [otel()] },
  );
  expect(named("fallback")[0].events).toMatchObject([{ attributes: { "proviso.is_fallback": true } }]);
});

test("without its peer, the built package says what to install", () => {
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  const cwd = mkdtempSync(join(tmpdir(), "proviso-otel-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const name of ["dist", "package.json"]) cpSync(join(root, name), join(cwd, name), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync(join(root, "package.json"), "utf8")).dependencies)) {
    const link = join(cwd, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(root, "node_modules", name), link, "junction");
  }
  const code =
    'import("proviso/otel").then(({ otel }) => otel()).catch(({ message }) => console.log(message))';
  const env = { ...process.env, NODE_PATH: "" };
  expect(spawnSync(process.execPath, ["-e", code], { cwd, env, encoding: "utf8" }).stdout).toBe(
    "otel needs the OpenTelemetry API. Run: npm install @opentelemetry/api\n",
  );
});

test("a misspelt option is refused", () => {
  expect(() => otel({ contents: true })).toThrow('otel: there is no option "contents"');
});

test("Claude's tokens are on one span, under the current names, and the SDK's span is back without the hook", async () => {
  const usage = { input_tokens: 10, output_tokens: 5, cache_creation_input_tokens: 7 };
  const { model } = await standIn(() => ({ content: [{ type: "text", text: "Hi." }], usage }));
  const counting = () => spans().filter(({ attributes }) => "gen_ai.usage.output_tokens" in attributes);
  for (const [hooks, isOurs] of [
    [[otel()], true],
    [[], false],
  ]) {
    exporter.reset();
    await run(step("Greet."), { model, hooks });
    expect(counting().map(({ instrumentationScope }) => instrumentationScope.name === "proviso")).toEqual([
      isOurs,
    ]);
    expect(counting()[0].attributes["gen_ai.usage.cache_write.input_tokens"]).toBe(7);
  }
});

test.each([
  ["gemini:gemini-3-flash", "gcp.gemini"],
  ["anthropic:us.anthropic.claude-sonnet-5-5", "aws.bedrock"],
  ["groq:qwen", "groq"],
])("the provider of %s is %s", async (id, name) => {
  await run(step("Greet."), { model: scriptedModel(["Hi."], { id }), hooks: [otel()] });
  expect(spans()[0].attributes["gen_ai.provider.name"]).toBe(name);
});
