import { defineTool, resolve, runs, toolset } from "proviso";
import { expect, test, vi } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";

function desk(options = {}) {
  const run = vi.fn(() => "Sent.");
  const journal = memoryJournal().process();
  const send = defineTool({ name: "send", effect: "write", run, ...options });
  /** Each call has a toolset of its own, as each request would. */
  const call = (more = {}) => toolset(send).call("send", {}, { conversation: "a", journal, ...more });
  return { run, journal, send, call };
}

test("maxCalls holds over requests that overlap, and each conversation counts its own", async () => {
  const { call } = desk({ maxCalls: 2 });
  await call();
  const results = await Promise.all([call(), call(), call({ conversation: "b" })]);
  expect(results.map(({ ok }) => ok)).toEqual([true, false, true]);
});

test("a keyed call whose outcome was lost is not made again", async () => {
  const { run, journal, call } = desk();
  const { append } = journal;
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  journal.append = (...args) =>
    run.mock.calls.length > 0 ? Promise.reject(new Error("Down.")) : append(...args);
  expect(await call({ key: "k" })).toMatchObject({ ok: true, text: "Sent.", stopReason: "journal_error" });
  journal.append = append;
  expect(await call({ key: "k" })).toEqual({
    ok: false,
    text: expect.stringContaining("may have taken effect"),
  });
  expect([run.mock.calls.length, warn.mock.calls.length]).toEqual([1, 1]);
  warn.mockRestore();
});

test("nothing runs if the history cannot be read, or is of a later format", async () => {
  const { run, journal, call } = desk();
  journal.read = () => Promise.reject(new Error("Down."));
  await expect(call()).rejects.toThrow("The journal failed: Down.");
  journal.read = async () => ['{"kind":"tools","type":"start","format":"tools 2"}'];
  await expect(call()).rejects.toThrow("Upgrade Proviso");
  expect(run).not.toHaveBeenCalled();
});

test("a key with no conversation, or a conversation inside a run, is refused", async () => {
  const { call } = desk();
  await expect(call({ conversation: undefined, key: "k" })).rejects.toThrow("needs a conversation");
  await expect(resolve(() => call())).rejects.toThrow("belongs to that run");
});

test("needsApproval runs nothing and spends nothing", async () => {
  const { run, send } = desk({ approval: true, maxCalls: 1 });
  const tools = toolset(send);
  expect([await tools.needsApproval("send"), await tools.needsApproval("sned")]).toEqual([true, false]);
  expect(run).not.toHaveBeenCalled();
  expect((await tools.call("send", {}, { approve: () => true })).ok).toBe(true);
  // It would now be refused, so nobody need be asked.
  expect(await tools.needsApproval("send")).toBe(false);
});

test("the history is not listed as a run, and can be removed", async () => {
  const { journal, call } = desk({ maxCalls: 1 });
  await call();
  expect(await runs(journal).list()).toEqual([]);
  await runs(journal).remove("tools:a");
  expect((await call()).ok).toBe(true);
});

test.each([0, 1])(
  "of two calls that wait for another process, only the one that is aborted stops: %i",
  async (at) => {
    const { journal, call } = desk();
    await journal.acquire("tools:a", "another process");
    const stop = new AbortController();
    const waiting = [0, 1].map((each) => call(each === at ? { signal: stop.signal } : {}));
    stop.abort();
    await expect(waiting[at]).rejects.toMatchObject({ stopReason: "aborted" });
    await journal.release("tools:a", "another process");
    expect((await waiting[1 - at]).ok).toBe(true);
  },
);

test("a damaged history is named, and can be removed", async () => {
  const { run, journal, call } = desk();
  await call();
  const { read } = journal;
  journal.read = async (id) => [...(await read(id)), '{"kind":"to'];
  await expect(call()).rejects.toMatchObject({
    stopReason: "journal_error",
    message: expect.stringContaining("damaged"),
  });
  await runs(journal).remove("tools:a");
  expect([await read("tools:a"), run.mock.calls.length]).toEqual([[], 1]);
});
