import Keyv from "keyv";
import { cache, conversation, fallback, ModelError, pipe, resolve, retry, run, step, timeout } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { api, calls, obedient, spyTool } from "../../test/scripted-api.ts";

const texts = (messages) => messages.flatMap(({ content }) => content.map((part) => part.text ?? part.name));

test("each send continues the transcript, which survives JSON and a change of system prompt", async () => {
  const look = spyTool("look", { effect: "read" });
  const { model } = await api([look.reply, "Found.", '{"value":2}', "Yes."]);
  const chat = conversation({ tools: [look.tool], model });
  expect(await chat.send("Look.")).toBe("Found.");
  expect(await chat.send("How many?", { schema: { type: "number" } })).toBe(2);

  const later = conversation({
    history: JSON.parse(JSON.stringify(chat.history)),
    system: "Be brief.",
    model,
  });
  await later.send("Sure?");
  expect(texts(later.history)).toEqual([
    "Look.",
    "look",
    "ok",
    "Found.",
    "How many?",
    '{"value":2}',
    "Sure?",
    "Yes.",
  ]);
  expect(chat.history).toHaveLength(6);
});

test("sends at the same time take turns", async () => {
  const chat = conversation({ model: scriptedModel(({ messages }) => `Seen ${messages.length}`) });
  expect(await Promise.all([chat.send("A"), chat.send("B")])).toEqual(["Seen 1", "Seen 3"]);
});

test("a failed send is kept only if it wrote", async () => {
  const charge = spyTool("charge", { effect: "write" });
  const model = scriptedModel([new ModelError("Down."), calls("charge"), new ModelError("Down.")]);
  const chat = conversation({ tools: [charge.tool], model });
  await run(chat.send("First."));
  await run(chat.send("Second."));
  expect(texts(chat.history)).toEqual(["Second.", "charge", "ok"]);
});

test("under retry nothing is said or charged twice", async () => {
  const charge = spyTool("charge", { effect: "write" });
  const model = scriptedModel([calls("charge"), new Error("Down."), "Paid."]);
  const chat = conversation({ tools: [charge.tool], model });
  const flaky = vi.fn().mockRejectedValueOnce(new Error("Flaky."));
  await resolve(retry(pipe(chat.send("Pay."), flaky), { backoff: 0 }));
  expect(texts(chat.history)).toEqual(["Pay.", "charge", "ok", "Paid."]);
  expect([charge.body.mock.calls.length, flaky.mock.calls.length]).toEqual([1, 2]);
});

test("nor after a retry inside the retry", async () => {
  const charge = spyTool("charge", { effect: "write" });
  const model = scriptedModel(({ messages }) =>
    texts(messages).at(-1) === "Pay." ? calls("charge") : "Yes.",
  );
  const chat = conversation({ tools: [charge.tool], model });
  const flaky = () => vi.fn().mockRejectedValueOnce(new Error("Flaky."));
  const greet = retry(pipe(chat.send("Hi."), flaky()), { backoff: 0 });
  await resolve(retry(pipe(greet, chat.send("Pay."), flaky()), { backoff: 0 }));
  expect(texts(chat.history)).toEqual(["Hi.", "Yes.", "Pay.", "charge", "ok", "Yes."]);
  expect(charge.body).toHaveBeenCalledOnce();
});

test("a cached or mocked send joins the history, which is part of the cache's key", async () => {
  const options = { store: new Keyv(), model: scriptedModel(["One.", "Two."]) };
  await resolve(cache(conversation().send("Hi.")), options);
  const chat = conversation({ label: "chat" });
  await resolve(cache(chat.send("Hi.")), options);
  await resolve(cache(chat.send("Hi.")), options);
  await resolve(chat.send("Bye."), { mocks: { chat: "Three." } });
  expect(texts(chat.history)).toEqual(["Hi.", "One.", "Hi.", "Two.", "Bye.", "Three."]);
});

test("compaction keeps whole exchanges, and the provider takes the fresh transcript", async () => {
  const look = spyTool("look", { effect: "read", untrusted: true });
  const { model, requests } = await api([look.reply, "One.", look.reply, "Two.", "They looked.", "Three."]);
  const chat = conversation({ tools: [look.tool], model });
  await chat.send("First.");
  await chat.send("Second.");
  await chat.compact({ keep: 2 });
  expect(requests).toHaveLength(4);

  await chat.compact({ keep: 1 });
  expect(JSON.stringify(requests[4])).toMatch(/First\..*calls look.*One\./);
  expect(JSON.stringify(requests[4])).not.toContain("Second.");
  expect(await chat.send("Third.")).toBe("Three.");
  expect(chat.history[0].content).toEqual([
    { type: "text", text: expect.stringContaining("They looked."), untrusted: true },
  ]);
  expect(texts(chat.history).slice(2, 4)).toEqual(["Second.", "look"]);
});

test.each([
  [[{ role: "user", content: "Hi." }], "message 0 is not of the form"],
  [[{ role: "assistant", content: [{ type: "tool_call", id: "a", name: "look" }] }], "have no results"],
  [[{ role: "user", content: [{ type: "tool_result", callId: "a", text: "ok" }] }], "not those of the calls"],
])("a history that cannot be continued is refused", (history, message) => {
  expect(() => conversation({ history })).toThrow(message);
});

test.each([
  ["a fallback to text", (chat) => fallback(chat.send("Pay."), () => "Sorry.")],
  ["a fallback to another send", (chat) => fallback(chat.send("Pay."), chat.send("Explain."))],
  ["a timeout between attempts", (chat) => timeout(retry(chat.send("Pay."), { backoff: "1m" }), 500)],
])("a write stays in the history after %s", async (_what, make) => {
  const chat = conversation({ tools: [spyTool("charge", { effect: "write" }).tool] });
  await run(make(chat), { model: scriptedModel([calls("charge"), new Error("Down."), "Sorry."]) });
  expect(texts(chat.history).slice(0, 3)).toEqual(["Pay.", "charge", "ok"]);
});

test.each(["a tool", "a sub-agent", "the cache"])(
  "untrusted text that came through %s still counts in the next send",
  async (via) => {
    const page = spyTool("page", { effect: "read", untrusted: true }).tool;
    const sub = spyTool("sub", { effect: "read" }, () => step("Read.", { tools: [page] })).tool;
    const pay = spyTool("pay", { effect: "write" });
    const tools = [via === "a sub-agent" ? sub : page, pay.tool];
    const options = { model: obedient(), store: new Keyv(), policy: { afterUntrusted: "refuse" } };
    if (via === "the cache") await resolve(cache(conversation({ tools }).send("Read.")), options);
    const chat = conversation({ tools });
    await resolve(cache(chat.send("Read.")), options);
    await resolve(chat.send("Go on."), { ...options, model: scriptedModel([calls("pay"), "Done."]) });
    expect(pay.body).not.toHaveBeenCalled();
  },
);
