import Keyv from "keyv";
import {
  cache,
  called,
  configure,
  conversation,
  defineTool,
  fallback,
  patterns,
  pipe,
  route,
  run,
  runs,
  step,
  toolset,
  withModel,
} from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test } from "vitest";
import { bank, CARD } from "./bank.ts";

const redact = patterns.cards;

test.each([
  ["run", (tools) => pipe(step("Do card.", { tools }), step("Do card, wire.", { tools })), { id: "r" }],
  ["chat", (tools) => conversation({ id: "c", tools }).send("Do card, wire."), {}],
])("a %s that was stored before redact was added sends and traces no match", async (_, workOf, id) => {
  const { tools, options, model } = bank();
  await run(workOf(tools), { ...options, ...id });
  const before = model.requests.length;
  const { stopReason, trace } = await run(workOf(tools), { ...options, ...id, redact, approve: () => true });
  expect([stopReason, model.requests.length > before]).toEqual(["done", true]);
  expect(JSON.stringify([model.requests.slice(before), trace.events])).not.toContain(CARD);
});

test("a keyed call's stored result is scrubbed when it is given again", async () => {
  const { tools, journal } = bank();
  const call = () => toolset(tools).call("card", {}, { conversation: "c", key: "k", journal });
  await call();
  configure({ redact });
  onTestFinished(() => configure({ redact: undefined }));
  expect(await call()).toMatchObject({ text: "It is [card].", json: "It is [card]." });
});

test("a history's thinking, trusted texts and file names are scrubbed too", async () => {
  const file = { type: "file", mediaType: "image/png", data: "AA==", name: `${CARD}.png` };
  const history = [
    { role: "user", content: [{ type: "text", text: "Look." }] },
    {
      role: "assistant",
      content: [{ type: "tool_call", id: "1", name: "look", arguments: {} }],
      native: { provider: "any", content: [{ thinking: `It may be ${CARD}.` }] },
    },
    {
      role: "user",
      content: [
        { type: "tool_result", callId: "1", text: "Seen.", isError: false, trusted: [CARD], files: [file] },
      ],
    },
    {
      role: "assistant",
      content: [{ type: "text", text: "Fine." }],
      native: { provider: "any", content: [{ signature: CARD }] },
    },
  ];
  const model = scriptedModel(["Hello."]);
  await run(conversation({ history }).send("Hi."), { model, redact });
  const sent = model.requests[0].messages;
  expect(JSON.stringify(sent.slice(0, 3))).not.toContain(CARD);
  expect(sent[3].native).toEqual(history[3].native);
});

test("what one model wrote is scrubbed before a fallback sends it to another", async () => {
  const { tools } = bank();
  const first = scriptedModel([
    { toolCalls: [{ name: "pay", arguments: { to: CARD } }] },
    new Error("Down."),
  ]);
  const second = scriptedModel(["Paid."], { id: "second" });
  const pay = step("Pay.", { tools });
  const { value, trace } = await run(fallback(pay, withModel(pay, second)), { model: first, redact });
  expect(value).toBe("Paid.");
  expect(JSON.stringify([second.requests, trace.events])).not.toContain(CARD);
});

test.each(["run", "chat"])(
  "a %s stores only the fingerprint of a bound secret, which called still compares",
  async (kind) => {
    const { options, memory, journal } = bank();
    const token = "sk-live-0123456789abcdefgh";
    const input = { type: "object", properties: { token: { type: "string" } } };
    const tools = [
      defineTool({ name: "verify", effect: "read", input, run: () => "Verified." }),
      defineTool({
        name: "wire",
        approval: true,
        input,
        require: [called("verify", { same: ["token"] })],
        run: () => "Sent.",
      }),
    ];
    const kept = new Map();
    const own = { ...options, bind: { token }, redact: patterns.keys, store: new Keyv(kept) };
    await run(cache(step("Do verify.", { tools })), own);
    const chat = conversation({ id: "r", tools });
    const durable = () => run(step("Do verify, wire.", { tools }), { ...own, id: "r" });
    await (kind === "run" ? durable() : run(chat.send("Do verify, wire."), own));
    await runs(journal).approve("r");
    expect((await (kind === "run" ? durable() : run(chat.resume(), own))).value).toBe("Verified. Sent.");
    expect(kept.size).toBe(1);
    expect(JSON.stringify([...memory.lines, ...kept])).not.toContain(token);
  },
);

test.each([
  [patterns.keys, `sk-ant-api03-${"abcdefghij".repeat(4)}`],
  [/\bhunter2\b/, "hunter2"],
  [/^\d{3}-\d{2}$/m, "123-45"],
  [/password="[^"]*"/, 'password="hunter2"'],
])("a stored result's JSON escapes hide nothing from %s", async (pattern, secret) => {
  const { options, model } = bank();
  const look = defineTool({ name: "look", effect: "read", run: () => ({ note: `On file:\n${secret}` }) });
  const chat = conversation({ id: "c", tools: [look] });
  await run(chat.send("Do look."), options);
  const { trace } = await run(chat.send("Thanks."), { ...options, redact: pattern });
  const sent = JSON.stringify([model.requests.at(-1), trace.events]);
  expect(sent).toContain("On file:");
  expect(sent).not.toMatch(/abcdefghij|hunter2|123-45/);
});

test("a key that has no route is scrubbed before it is cut short", async () => {
  const { trace, stopReason } = await run(
    route(() => `${"word ".repeat(10)}${CARD}`, { a: String }),
    { redact },
  );
  expect([stopReason, JSON.stringify(trace.events)]).toEqual([
    "no_route",
    expect.not.stringContaining("41111"),
  ]);
});
