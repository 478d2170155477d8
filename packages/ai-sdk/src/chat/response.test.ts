import { defineTool, resolve, run, step, task, toolset } from "proviso";
import { toUIMessageResponse } from "proviso/ai-sdk";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { BrowserChat } from "../../test/browser-chat.ts";

const find = defineTool({
  name: "find",
  effect: "read",
  input: z.object({ id: z.string() }),
  require: [[({ id }) => id !== "B-2", "Not that private one."]],
  run: () => "Private balance.",
});
const calls = (...ids) => ids.map((id) => ({ name: "find", arguments: { id } }));

async function shown(work, script, options) {
  const chat = new BrowserChat(() =>
    toUIMessageResponse(run(work, { model: scriptedModel(script) }), options),
  );
  await chat.sendMessage({ text: "Hello." });
  return chat;
}

test("text and calls arrive in order, with arguments and results only under detail", async () => {
  const work = step("Look.", { tools: [find] });
  const script = [{ text: "Looking.", toolCalls: calls("A-1", "B-2") }, "Found it."];
  const [plain, detailed] = [await shown(work, script), await shown(work, script, { detail: true })];
  for (const chat of [plain, detailed]) {
    expect(chat.shown).toEqual([
      "Looking.",
      "tool-find output-available",
      "tool-find output-error",
      "Found it.",
    ]);
    expect(chat.status).toBe("ready");
  }
  expect(JSON.stringify(plain.messages)).not.toMatch(/A-1|private/i);
  expect(JSON.stringify(detailed.messages)).toMatch(/A-1.*Private balance.*Not that private one/);
});

test("an answer that a check rejects is taken off the page, and the rest stays", async () => {
  const work = step("Look.", { tools: [find], ensure: [[(text) => text !== "Rude.", "Be kind."]] });
  const chat = await shown(work, [{ text: "Looking.", toolCalls: calls("A-1") }, "Rude.", "Kind."]);
  expect(chat.shown).toEqual(["Looking.", "tool-find output-available", "Kind."]);
});

test("what a sub-agent says, and the program's own calls, are not shown", async () => {
  const expert = defineTool({ name: "expert", run: () => resolve(step("Think.", { tools: [find] })) });
  const work = task("all", async () => {
    await toolset(find).call("find", { id: "A-1" });
    return step("Ask.", { tools: [expert] });
  });
  const script = [
    { toolCalls: [{ name: "expert", arguments: {} }] },
    { toolCalls: calls("A-1") },
    "Inner.",
    "Outer.",
  ];
  expect((await shown(work, script)).shown).toEqual(["tool-expert output-available", "Outer."]);
});

test("a typed answer is a data part, and a function's text is text", async () => {
  const typed = await shown(step("Count.", { schema: z.object({ n: z.number() }) }), [{ value: { n: 1 } }]);
  expect(typed.lastMessage.parts).toContainEqual({ type: "data-value", id: "value", data: { n: 1 } });
  expect((await shown(() => "Closed today.", [])).shown).toEqual(["Closed today."]);
});

test("a failure is the chat's error, with its message only under detail", async () => {
  const work = () => Promise.reject(new Error("password=1"));
  expect((await shown(work, [])).error.message).toMatch(/^The run stopped: \w+\.$/);
  expect((await shown(work, [], { detail: true })).error.message).toContain("password=1");
});

test("a reader that goes away cancels the run, and headers are passed on", async () => {
  const started = vi.fn();
  const running = run(task("wait", () => new Promise(started)));
  const response = toUIMessageResponse(running, { headers: { "x-trace": "1" } });
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "x-trace": "1",
    "x-vercel-ai-ui-message-stream": "v1",
  });
  await vi.waitFor(() => expect(started).toHaveBeenCalled());
  await response.body.cancel();
  expect((await running).stopReason).toBe("aborted");
});

test("a fault that the page is not told of is one warning in the server", async () => {
  const warned = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  const body = await toUIMessageResponse(run(() => Promise.reject(new Error("No row.")))).text();
  expect(body).toContain("The run stopped: error.");
  expect(body).not.toContain("No row");
  expect(warned.mock.calls).toEqual([[expect.stringContaining("with error: No row."), "ProvisoWarning"]]);
  warned.mockRestore();
});
