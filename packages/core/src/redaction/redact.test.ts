import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { branch, cache, conversation, defineTool, patterns, plan, run, step, toolset } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { API_KEY } from "../../../anthropic/test/stand-in.ts";
import { memoryJournal } from "../../test/memory-journal.ts";
import { api, calls, resultsOf, spyTool } from "../../test/scripted-api.ts";

const all = Object.values(patterns);
const scrub = (text) => all.reduce((result, pattern) => pattern(result), text);

test.each([
  [`key=sk-ant-api03-${"aB3_".repeat(10)}.`, "key=[key]."],
  [`"ghp_${"x".repeat(36)}" AKIA${"A".repeat(16)}`, '"[key]" [key]'],
  [`Authorization: Bearer ${"abc.".repeat(6)}=`, "Authorization: Bearer [key]"],
  [`eyJ${"a".repeat(9)}.${"b".repeat(9)}.c-d`, "[key]"],
  ["-----BEGIN RSA PRIVATE KEY-----\nAB+/\ncd==\n-----END RSA PRIVATE KEY----- next", "[key] next"],
  ["<ada.l+x@mail.example.co.uk>, josé@exämple.de.", "<[email]>, [email]."],
  [
    "+44 20 7946 0958, +14155550123, (415) 555-0123, 415.555.0123, 020 7946 0958.",
    "[phone], [phone], [phone], [phone], [phone].",
  ],
  ["4242424242424242, 4242-4242-4242-4242 and 3782 822463 10005", "[card], [card] and [card]"],
  ["'o'brien@example.com', jose\u0301@example.com, राम@उदाहरण.भारत", "'[email]', [email], [email]"],
  ["4242\u00a04242\u00a04242\u00a04242 or +33\u202f1\u202f23\u202f45\u202f67\u202f89", "[card] or [phone]"],
  ["1.4242 4242 4242 4242, no.4242424242424242", "1.[card], no.[card]"],
  ["order 12 4242 4242 4242 4242 12 30", "order 12 [card] 12 30"],
])("%s", (text, expected) => {
  expect([scrub(text), scrub(expected)]).toEqual([expected, expected]);
});

test.each([
  "2026-12-18 10:30:00",
  "1797559525000",
  "4242424242424241",
  "task-list-of-many-long-words-here",
  "v1.22.333.4444",
  "0.4242424242424242",
  "a@b",
  "192.168.100.1000",
  "$1,250.00 for 3",
])("%s is left alone", (text) => expect(scrub(text)).toBe(text));

// Backtracking over a megabyte would not end before the test runner gave up.
test.each([
  "a",
  "a.",
  "a'",
  "a@",
  "a@a.",
  "1",
  "1 ",
  "+1",
  "sk-",
  "eyJaaaaaaaa.",
  "Bearer ",
  "-----BEGIN PRIVATE KEY-----",
])("a megabyte of %j is got through", (unit) =>
  expect(scrub(`${unit.repeat(2 ** 20 / unit.length)}! ada@example.com`)).toMatch(/! \[email\]$/),
);

test("nothing reaches the provider or the trace, by any way in", async () => {
  const secret = "ada@example.com";
  const tools = [
    spyTool("find", {}, () => ({ [secret]: `line\n${secret}` })).tool,
    spyTool("long", {}, () => `${"x ".repeat(26)}${secret} ${"x ".repeat(100)}`).tool,
    spyTool("fail", {}, () => Promise.reject(new Error(secret))).tool,
  ];
  const model = scriptedModel([calls("find", "long", "fail"), "Wrong.", "Right."]);
  const history = [{ role: "user", content: [{ type: "text", text: secret }] }];
  const chat = conversation({ system: secret, tools, history });
  const job = chat.send(secret, {
    context: { secret },
    label: secret,
    ensure: [[(text) => text === "Right.", secret]],
  });
  const result = await run(job, {
    model,
    input: secret,
    redact: patterns.emails,
    limits: { maxResultChars: 100 },
  });
  expect(result.value).toBe("Right.");
  expect(JSON.stringify([model.requests, result.trace.events])).not.toContain("ada@");
  expect(resultsOf(result)[0]).toBe('{"[email]":"line\\n[email]"}');
});

test("what the model says is scrubbed in the trace, but not in the value or the tool's arguments", async () => {
  const send = spyTool("send", { input: { type: "object" } });
  const model = scriptedModel([calls(["send", { to: "ID-123" }]), "Sent to ID-123 and ID-456."]);
  const { value, trace } = await run(step("Go.", { tools: [send.tool] }), { model, redact: /ID-\d+/ });
  expect([value, send.body.mock.calls]).toEqual(["Sent to ID-123 and ID-456.", [[{ to: "ID-123" }]]]);
  expect(JSON.stringify(trace.events)).not.toContain("ID-");
});

test("a tool can scrub its own arguments", async () => {
  const search = defineTool({
    name: "search",
    input: { type: "object" },
    redact: all,
    run: (input) => input,
  });
  expect((await toolset(search).call("search", { terms: ["who is ada@example.com"] })).value).toEqual({
    terms: ["who is [email]"],
  });
});

test("P2: the key is in no model, plan, error, trace, cache file or journal", async ({ onTestFinished }) => {
  const folder = mkdtempSync(join(tmpdir(), "proviso-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { model } = await api(["Hello.", { status: 401, message: `Bad key ${API_KEY}` }]);
  const options = { model, store: join(folder, "cache.sqlite"), journal: join(folder, "journal.sqlite") };
  const job = cache(step("Greet."));
  const things = [
    model,
    await plan(job, options),
    await run(job, { ...options, id: "a" }),
    await run(job, { ...options, id: "b", input: 1 }),
  ];
  const files = readdirSync(folder).map((file) => readFileSync(join(folder, file), "latin1"));
  const text = [
    inspect(things, { depth: null, showHidden: true }),
    JSON.stringify(things),
    String(things[1]),
    ...files,
  ].join();
  expect(files.join()).toMatch(/Hello\..*Bad key/s);
  expect(text).not.toContain(API_KEY);
});

test("a tool scrubs arguments that come as JSON text too", async () => {
  const input = { type: "object", properties: { lines: { type: "array" } } };
  const post = defineTool({ name: "post", input, redact: patterns.keys, run: ({ lines }) => lines });
  expect(
    (await toolset(post).call("post", { lines: JSON.stringify([`key:\nsk-${"a".repeat(20)}`]) })).value,
  ).toEqual(["key:\n[key]"]);
});

test("numbers, and a program's own kinds of value, are scrubbed in a call's arguments", async () => {
  const { tool } = spyTool("look", { effect: "read" });
  const [at, card] = [new Date(0), 4242424242424242];
  const args = {
    at,
    count: 2,
    card,
    big: BigInt(card),
    url: new URL("https://example.com/?to=ada@example.com"),
    byName: new Map([["ada", "ada@example.com"]]),
  };
  const { trace } = await run(() => toolset(tool).call("look", args), { redact: all });
  expect(trace.events.find(({ type }) => type === "tool_start").arguments).toEqual({
    at,
    count: 2,
    card: "[card]",
    big: "[card]",
    url: "https://example.com/?to=[email]",
    byName: { ada: "[email]" },
  });
});

test.each([
  ["is async", async (text) => text, "must give text"],
  ["gives nothing", () => {}, "must give text"],
  ["throws", () => JSON.parse("{"), "Redaction threw"],
])("a redactor that %s ends the run before any request", async (_kind, redact, message) => {
  const model = scriptedModel(["Done."]);
  const { error, trace } = await run(step("Go.", { system: "A secret." }), { model, redact });
  expect([error.message, model.requests]).toEqual([expect.stringContaining(message), []]);
  expect(trace.events.at(-1)).toMatchObject({ type: "run_end", stopReason: "error", error: "[redacted]" });
});

test("a redactor that fails on a write's result leaves the call answered, and the text withheld", async () => {
  const { tool, body } = spyTool("pay", { effect: "write" }, () => "secret");
  const redact = (text) => (text.includes("secret") ? JSON.parse("{") : text);
  const model = scriptedModel([calls("pay"), "Done."]);
  const result = await run(step("Go.", { tools: [tool] }), { model, redact });
  expect([result.stopReason, resultsOf(result).length, body.mock.calls.length]).toEqual(["error", 1, 1]);
  expect(JSON.stringify([result.trace, result.messages])).not.toContain("secret");
});

test("a choice that would be redacted is refused before anything is sent", async () => {
  const model = scriptedModel([]);
  const options = { model, redact: patterns.emails };
  const input = { type: "object", properties: { to: { const: "ann@example.com" } } };
  for (const work of [
    branch("Who?", { choices: ["ann@example.com", "nobody"] }),
    step("Go.", { tools: [spyTool("send", { input }).tool] }),
  ])
    expect((await run(work, options)).error.message).toContain("matches redact");
  expect(model.requests).toEqual([]);
});

test("a run's id is redacted in its trace and for its hooks, and stays distinct", async () => {
  const ids = [];
  for (const id of ["refund-ann@example.com", "refund-bob@example.com"]) {
    const hooks = [{ onEvent: (_event, own) => ids.push(own.id) }];
    const { trace } = await run(() => 1, {
      id,
      hooks,
      journal: memoryJournal().process(),
      redact: patterns.emails,
    });
    expect(trace.toJSONL() + trace.tree()).not.toContain("example.com");
  }
  expect(ids.join()).not.toContain("example.com");
  expect(new Set(ids).size).toBe(2);
});
