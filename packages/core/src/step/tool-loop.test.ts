import { require, run, step, ToolError, tool } from "proviso";
import { expect, test, vi } from "vitest";
import { api, calling, spyTool, toolUse } from "../../test/scripted-api.ts";

const results = ({ messages }: Awaited<ReturnType<typeof run>>) =>
  messages.flatMap(({ content }) => content.filter((part) => part.type === "tool_result"));
const both = calling(toolUse("first", {}, "a"), toolUse("second", {}, "b"));
const bothFailed = ["a", "b"].map((callId) => ({ callId, isError: true }));

class Till {
  paid: number[] = [];

  /** Returns money. */
  @tool({ effect: "write" })
  @require((cents) => cents > 0, "Refund a positive amount.")
  refund(cents: number): void {
    this.paid.push(cents);
  }
}

test("L1: a call that breaks a contract is corrected, and the next in its turn still runs", async () => {
  const till = new Till();
  const turn = calling(toolUse("refund", { cents: -1 }, "a"), toolUse("refund", { cents: 5 }, "b"));
  const { model } = await api([turn, "Done."]);
  const result = await run(step("Refund.", { tools: [till] }), { model });
  expect(result.value).toBe("Done.");
  expect(results(result)).toMatchObject([
    { callId: "a", isError: true, text: expect.stringContaining("Refund a positive amount.") },
    { callId: "b", isError: false },
  ]);
  expect(till.paid).toEqual([5]);
});

test("L1: a run that stops between two calls answers both and runs only the first", async () => {
  const first = spyTool("first", {}, () => Promise.reject(new ToolError("Closed.", { fatal: true })));
  const second = spyTool("second");
  const { model } = await api([both]);
  const result = await run(step("Go.", { tools: [first.tool, second.tool] }), { model });
  expect(result.stopReason).toBe("tool_error");
  expect(results(result)).toMatchObject(bothFailed);
  expect(second.body).not.toHaveBeenCalled();
});

test.each([
  ["max_tokens", "truncated"],
  ["refusal", "refused"],
])("L2: a valid call in a reply that ends with %s is not run", async (stop_reason, stopReason) => {
  const pay = spyTool("pay");
  const { model } = await api([{ ...pay.reply, stop_reason }]);
  expect(await run(step("Pay.", { tools: [pay.tool] }), { model })).toMatchObject({ stopReason });
  expect(pay.body).not.toHaveBeenCalled();
});

test("L4: one failing call, repeated, is stuck well before the turn cap", async () => {
  const { model, requests } = await api(() => calling(toolUse("refund", { cents: 0 })));
  expect((await run(step("Go.", { tools: [new Till()] }), { model })).stopReason).toBe("stuck");
  expect(requests).toHaveLength(4);
});

test("L5: the turn cap gives usage and a transcript that can be continued", async () => {
  const look = spyTool("look");
  const { model } = await api((_, index) => (index < 5 ? look.reply : "Found."));
  const generate = vi.spyOn(model, "generate");
  const result = await run(step("Look.", { tools: [look.tool], maxTurns: 5 }), { model });
  expect(result).toMatchObject({ stopReason: "max_turns", usage: { requests: 5, toolCalls: 5 } });
  const tools = generate.mock.lastCall?.[0].tools ?? [];
  const next = model.generate({ tools, messages: result.messages, signal: new AbortController().signal });
  expect((await next).finish).toBe("complete");
});

test("L6: an abort ends the run while a tool ignores it, and nothing new starts", async () => {
  const stop = new AbortController();
  let fail = (_: Error) => {};
  const first = spyTool("first", {}, () => {
    stop.abort();
    return new Promise((_, reject) => {
      fail = reject;
    });
  });
  const second = spyTool("second");
  const { model } = await api([both]);
  const result = await run(step("Go.", { tools: [first.tool, second.tool] }), { model, signal: stop.signal });
  fail(new Error("Too late to matter."));
  await new Promise(setImmediate);
  expect(result).toMatchObject({ stopReason: "aborted", usage: { requests: 1 } });
  expect(results(result)).toMatchObject(bothFailed);
  expect(second.body).not.toHaveBeenCalled();
});

test("an abort ends the wait for a reply", async () => {
  const stop = new AbortController();
  const { model } = await api(() => new Promise(() => stop.abort()));
  expect((await run(step("Go."), { model, signal: stop.signal })).stopReason).toBe("aborted");
});

test("calls past the limit of a turn get an error result", async () => {
  const tools = [spyTool("first").tool, spyTool("second").tool];
  const { model } = await api([both, "Done."]);
  const result = await run(step("Go.", { tools }), { model, limits: { maxToolCallsPerTurn: 1 } });
  expect(results(result).map(({ isError }) => isError)).toEqual([false, true]);
});

test.each([
  [{ status: 429 }, 3],
  [{ status: 401 }, 1],
  [{ status: 429, headers: { "retry-after": "3600" } }, 1],
])("R2: a provider that always answers %j gets %i requests", async (reply, count) => {
  const { model, requests } = await api(() => reply);
  expect((await run(step("Go."), { model })).stopReason).toBe("model_error");
  expect(requests).toHaveLength(count);
});
