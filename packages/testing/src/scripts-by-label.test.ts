import { branch, defineTool, loop, parallel, resolve, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";

const draft = step("Draft.", { label: "draft" });

test("each label has its own script and its own count, whatever the order of the steps", async () => {
  const model = scriptedModel({
    draft: (_request, index) => `Draft ${index}`,
    isSpam: [{ value: false }],
    ideas: ["a", "b"],
  });
  const job = parallel([
    loop("Think.", { label: "ideas", until: (items) => items.length === 2 }),
    branch("Spam?", { label: "isSpam" }),
    draft,
  ]);
  expect(await resolve(job, { model })).toEqual([["a", "b"], false, "Draft 0"]);
  expect(model.requests.map(({ label }) => label).sort()).toEqual(["draft", "ideas", "ideas", "isSpam"]);
});

test("a step with no label takes that of a task around it, but not that of the step whose tool awaits it", async () => {
  const ask = defineTool({ name: "ask", input: { type: "object" }, run: async () => await step("Inner.") });
  const model = scriptedModel([{ toolCalls: [{ name: "ask" }] }, "Inner.", "Outer."]);
  await resolve(
    task("research", async () => await step("Outer.", { tools: [ask] })),
    { model },
  );
  expect(model.requests.map(({ label }) => label)).toEqual(["research", undefined, "research"]);
});

test.each([
  [draft, { triage: [], darft: [] }, 'no script for the label "draft". The scripts are for: darft, triage.'],
  [step("Go."), { draft: [] }, "a step with no label made a request, and the scripts are for: draft."],
  [step("Go.", { label: "toString" }), { draft: [] }, 'no script for the label "toString"'],
  [draft, { draft: [] }, 'the script for "draft" has no reply for request 1.'],
])("a request with no script is an error that names the labels (%#)", async (call, scripts, message) => {
  expect((await run(call, { model: scriptedModel(scripts) })).error).toMatchObject({
    stopReason: "configuration",
    message: expect.stringContaining(message),
  });
});

test("a lone reply is not taken for a label's script", () => {
  expect(() => scriptedModel({ draft: "Hello." } as never)).toThrow("Write [reply] to give a reply once");
});

test.each([
  [{ toolName: "find", input: {} }, 'has the unknown keys "toolName", "input"'],
  [{ toolCalls: [{ toolName: "find", input: {} }] }, 'a tool call with the unknown keys "toolName", "input"'],
  [{ toolCalls: [{ name: "find", args: { id: 7 } }] }, 'a tool call with the unknown key "args"'],
  [{ toolCalls: [{ arguments: {} }] }, "a tool call with no name"],
  [{ toolCalls: { name: "find" } }, "toolCalls that are not a list"],
  [{ text: "Looking.", tool_calls: [] }, 'the unknown key "tool_calls"'],
  [{ value: 1, toolCalls: [{ name: "find" }] }, "both a value and toolCalls"],
  [undefined, "is undefined"],
])("the reply %j is refused, with the right shape", async (reply, fault) => {
  const { error } = await run(draft, { model: scriptedModel({ draft: [reply as never] }) });
  expect(error?.message).toContain(fault);
  expect(error?.message).toMatch(/reply 1 for "draft" .*\{ toolCalls: \[\{ name: "find", arguments:/);
});
