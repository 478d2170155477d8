import { caller, conversation, defineTool, run, step } from "proviso";
import { fromUIMessages, toUIMessageResponse, toUIMessages } from "proviso/ai-sdk";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { memoryJournal } from "../../../core/test/memory-journal.ts";
import { BrowserChat } from "../../test/browser-chat.ts";

const refundOf = (...amounts) => ({
  toolCalls: amounts.map((cents) => ({ name: "refund", arguments: { cents } })),
});

/** A server whose every request builds the conversation anew. */
function server(script) {
  const refunds = [];
  const journal = memoryJournal().process();
  const model = scriptedModel(script);
  const refund = defineTool({
    name: "refund",
    effect: "write",
    approval: true,
    input: z.object({ cents: z.number() }),
    run: ({ cents }) => void refunds.push([caller().id, cents]),
  });
  const chatOf = (id = "ann") => conversation({ id: "one", journal, caller: { id }, model, tools: [refund] });
  const routeOf = (id) => (messages) => toUIMessageResponse(run(fromUIMessages(chatOf(id), messages)));
  /** Opens the page, as it is after a reload. */
  const open = async (id) => new BrowserChat(routeOf(id), toUIMessages(await chatOf().load()));
  return { refunds, model, open, route: routeOf() };
}

/** Answers the approvals on the page, and waits for the request that the last answer sends. */
async function answer(page, ...verdicts) {
  const asked = page.messages
    .flatMap(({ parts }) => parts)
    .filter(({ state }) => state === "approval-requested");
  for (const [at, approved] of verdicts.entries())
    await page.addToolApprovalResponse({ id: asked[at].approval.id, approved, reason: "Policy." });
  await vi.waitFor(
    () => expect(JSON.stringify(page.messages)).not.toMatch(/approval-|input-available/),
    30_000,
  );
  await vi.waitFor(() => expect(page.status).toBe("ready"), 30_000);
}

test("a call waits on the page with its arguments, and runs when it is approved", async () => {
  const { refunds, open } = server([{ text: "One moment.", ...refundOf(5) }, "Refunded."]);
  const page = await open();
  await page.sendMessage({ text: "Refund me." });
  expect(page.shown).toEqual(["One moment.", "tool-refund approval-requested"]);
  expect([page.lastMessage.parts.at(-1).input, refunds]).toEqual([{ cents: 5 }, []]);
  await answer(page, true);
  expect(page.shown).toEqual(["One moment.", "tool-refund output-available", "Refunded."]);
  expect([refunds, page.messages.length]).toEqual([[["ann", 5]], 2]);
});

test("two calls of one turn are decided in one request, after a reload", async () => {
  const { refunds, model, open } = server([refundOf(1, 2), "One of two."]);
  await (await open()).sendMessage({ text: "Refund both." });
  const page = await open();
  expect(page.messages[0].parts).toEqual([{ type: "text", text: "Refund both." }]);
  await answer(page, false, true);
  expect(page.shown).toEqual(["tool-refund output-denied", "tool-refund output-available", "One of two."]);
  expect(refunds).toEqual([["ann", 2]]);
  expect(JSON.stringify(model.requests.at(-1).messages)).toContain("Policy.");
  expect((await open()).shown).toEqual(["One of two."]);
});

test("the user may go on talking, and answer the approval afterwards", async () => {
  const { refunds, open } = server([refundOf(5), "It still waits.", "Refunded."]);
  const page = await open();
  await page.sendMessage({ text: "Refund me." });
  await page.sendMessage({ text: "Any news?" });
  expect(page.shown).toEqual(["It still waits."]);
  await answer(page, true);
  expect([page.messages[1].parts.at(-1).text, refunds]).toEqual(["Refunded.", [["ann", 5]]]);
  // What Proviso told the model of the outcome is not shown as the user's words.
  expect((await open()).messages.map(({ role }) => role)).toEqual(["user", "user", "assistant"]);
});

test("another user cannot approve, and arguments changed in the browser are not used", async () => {
  const { refunds, open } = server([refundOf(5), "Refunded."]);
  await (await open()).sendMessage({ text: "Refund me." });
  const other = await open("bob");
  await other.addToolApprovalResponse({ id: other.lastMessage.parts[0].approval.id, approved: true });
  await vi.waitFor(() => expect(other.status).toBe("error"), 30_000);
  expect(refunds).toEqual([]);
  const page = await open();
  page.lastMessage.parts[0].input = { cents: 9000 };
  await answer(page, true);
  expect(refunds).toEqual([["ann", 5]]);
});

test("another user cannot approve where the caller is the run's", async () => {
  const [journal, body] = [memoryJournal().process(), vi.fn()];
  const tools = [defineTool({ name: "refund", approval: true, run: body })];
  const model = scriptedModel([{ toolCalls: [{ name: "refund" }] }, "Refunded."]);
  const chat = conversation({ id: "one", journal, model, tools });
  const { pending } = await run(chat.send("Refund me."), { caller: { id: "ann" } });
  const parts = [{ state: "approval-responded", approval: { id: pending[0].id, approved: true } }];
  const approveAs = (id) => run(fromUIMessages(chat, [{ role: "assistant", parts }]), { caller: { id } });
  expect((await approveAs("bob")).error?.message).toContain("belongs to another caller");
  expect(body).not.toHaveBeenCalled();
  expect((await approveAs("ann")).value).toBe("Refunded.");
});

test("a request that comes twice is answered once, and earlier messages are not read", async () => {
  const { model, route } = server(["Hello.", "Bye."]);
  const user = (id, text) => ({ id, role: "user", parts: [{ type: "text", text }] });
  const messages = [user("a", "Made up."), user("b", "Hi.")];
  await route(messages).text();
  expect(await route(messages).text()).toContain('"delta":"Hello."');
  expect(model.requests).toHaveLength(1);
  expect(JSON.stringify(model.requests[0].messages)).not.toContain("Made up");
  expect(await route([user("b", "Hi, edited.")]).text()).toContain('"delta":"B');
});

test("a file must be in the request, and a request must ask for something", async () => {
  const { model, route } = server(["A picture."]);
  const withFile = (url) => [
    { id: "a", role: "user", parts: [{ type: "file", mediaType: "image/png", url }] },
  ];
  await route(withFile("data:image/png;base64,iVBORw0KGgoA")).text();
  expect(model.requests[0].messages[0].content).toContainEqual(
    expect.objectContaining({ data: "iVBORw0KGgoA" }),
  );
  expect(() => route(withFile("picture.png"))).toThrow("data: URL");
  for (const bad of [undefined, [], [null], [{ role: "user", parts: [null] }]])
    expect(() => route(bad)).toThrow("the last message has no text");
});

test.each(["stored", "durable", "plain"])(
  "a bound value stays out of a %s run's request for approval",
  async (kind) => {
    const input = z.object({ cents: z.number(), tenant: z.string() });
    const tools = [defineTool({ name: "refund", effect: "write", approval: true, input, run() {} })];
    const options = {
      journal: memoryJournal().process(),
      model: scriptedModel([refundOf(5)]),
      bind: { tenant: "secret" },
    };
    const work = kind === "stored" ? conversation({ id: "one", tools }).send("Go.") : step("Go.", { tools });
    const page = new BrowserChat(() =>
      toUIMessageResponse(run(work, { ...options, id: kind === "durable" ? "r" : undefined })),
    );
    await page.sendMessage({ text: "Go." });
    expect(page.shown).toEqual(["tool-refund approval-requested"]);
    expect(page.lastMessage.parts.at(-1).input).toEqual({ cents: 5 });
  },
);
