import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineTool, resolve, run, step } from "proviso";
import { recorded, scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test } from "vitest";

function newRecording(replies: Parameters<typeof scriptedModel>[0]) {
  const folder = mkdtempSync(join(tmpdir(), "advice-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "recording.json");
  return { file, model: recorded(file, { model: scriptedModel(replies), mode: "record" }) };
}

test("a tool that gives a new id is named, and the advised mock makes the replay pass", async () => {
  const ids: string[] = [];
  const open = defineTool({
    name: "open_ticket",
    input: { type: "object" },
    run: () => ({ id: ids[ids.push(crypto.randomUUID()) - 1] }),
  });
  const job = step("Open a ticket.", { tools: [open] });
  const { file, model } = newRecording([{ toolCalls: [{ name: "open_ticket" }] }, "Opened."]);
  await resolve(job, { model });

  const { error } = await run(job, { model: recorded(file) });
  expect(error?.message).toContain("toolMocks: { open_ticket: result } with the recorded result");
  expect(error?.message).toContain(ids[0]);
  const toolMocks = { open_ticket: { id: ids[0] } };
  expect(await resolve(job, { model: recorded(file), toolMocks })).toBe("Opened.");
});

test("a time in the context is told from a changed prompt", async () => {
  const at = (prompt: string, ms: number) => step(prompt, { context: { now: new Date(ms) } });
  const { file, model } = newRecording(["Hello."]);
  await resolve(at("Greet.", 0), { model });
  const messageOf = async (call: ReturnType<typeof at>) =>
    (await run(call, { model: recorded(file) })).error?.message;
  expect(await messageOf(at("Greet.", 1e12))).toContain("Only an id or a time differs.");
  expect(await messageOf(at("Wave.", 0))).not.toContain("Only");
});

test("a label is no part of a recording", async () => {
  const { file, model } = newRecording({ greeting: ["Hello."] });
  await resolve(step("Greet.", { label: "greeting" }), { model });
  expect(readFileSync(file, "utf8")).not.toContain("greeting");
  expect(await resolve(step("Greet.", { label: "renamed" }), { model: recorded(file) })).toBe("Hello.");
});
