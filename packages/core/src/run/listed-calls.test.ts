import { cache, pipe, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, spyTool } from "../../test/scripted-api.ts";

const look = spyTool("look", { effect: "read" }, () => ({ owed: 5 }));
const pay = spyTool("pay", { effect: "write" }, () => "Paid to s3cret.");
const broken = spyTool("broken", { effect: "read" }, () => Promise.reject(new Error("Down.")));
const tools = [look.tool, pay.tool, broken.tool];

test("it lists the calls of every step in order, failed and unknown ones too", async () => {
  const model = scriptedModel([calls("look", "broken"), "A.", calls(["py", { to: "Ada" }]), "B."]);
  const result = await run(
    pipe(step("A.", { tools }), () => step("B.", { tools })),
    { model },
  );
  expect(result.calls).toEqual([
    { id: expect.any(String), name: "look", arguments: {}, ok: true, text: '{"owed":5}' },
    {
      id: expect.any(String),
      name: "broken",
      arguments: {},
      ok: false,
      text: expect.stringContaining("Down."),
    },
    {
      id: expect.any(String),
      name: "py",
      arguments: { to: "Ada" },
      ok: false,
      text: expect.stringContaining("no tool"),
    },
  ]);
  expect({ ...result }.calls).toBe(result.calls);
});

test("a cache hit makes no calls", async () => {
  const job = cache(step("A.", { tools: [look.tool] }), { store: new Map() });
  const model = scriptedModel([calls("look"), "A."]);
  expect((await run(job, { model })).calls).toHaveLength(1);
  expect((await run(job, { model })).calls).toEqual([]);
});

test("a resumed run, and a finished one, list the calls that were made before, redacted as they were", async () => {
  const model = scriptedModel([calls("look"), "A.", calls("broken", "pay"), "B.", calls("look"), "C."]);
  const options = { model, id: "a", journal: memoryJournal().process(), redact: [/s3cret/g] };
  const job = pipe(
    task("first", () => step("A.", { tools })),
    step("B.", { tools }),
    task("file", vi.fn().mockRejectedValueOnce(new Error("Down."))),
    step("C.", { tools }),
  );
  const first = await run(job, options);
  expect(first.calls.map(({ name }) => name)).toEqual(["look", "broken", "pay"]);
  const resumed = await run(job, options);
  expect(resumed.calls).toEqual([...first.calls, expect.objectContaining({ name: "look", ok: true })]);
  const finished = await run(job, options);
  expect(finished.calls).toEqual(resumed.calls.map((call) => (call.ok ? call : { ...call, text: "" })));
  expect(JSON.stringify(finished.calls)).not.toContain("s3cret");
});
