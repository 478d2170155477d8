import { statSync } from "node:fs";
import { conversation, defineTool, resolve, run, step } from "proviso";
import { recorded } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { recordingFolder } from "../../test/recording-folder.ts";

/** Says how many requests it has had, after one call if it has a tool. */
function counting(failAt = Number.POSITIVE_INFINITY) {
  let count = 0;
  return {
    id: "example:counter",
    offline: true,
    async generate({ messages, tools }) {
      if (++count >= failAt) throw new Error("Down.");
      const calls = tools.length > 0 && messages.length === 1;
      const part = calls
        ? { type: "tool_call", id: "a", name: "look", arguments: {} }
        : { type: "text", text: `Reply ${count} é` };
      return { content: [part], finish: "complete" };
    },
  };
}

async function program(model, afterEach = () => {}) {
  const chat = conversation();
  const tools = [defineTool({ name: "look", run: () => "Seen." })];
  const values = [];
  for (let index = 0; index < 40; index++) {
    for (const job of [chat.send(`Go ${index}.`), step("The same."), step(`Look ${index}.`, { tools })]) {
      values.push(await resolve(job, { model }));
      afterEach();
    }
  }
  return values;
}

test("a long recording is added to in place, is whole after every run, and replays", async () => {
  const { file, text } = recordingFolder();
  const inodes = [];
  const values = await program(recorded(file, { mode: "record", model: counting() }), () => {
    inodes.push(statSync(file).ino);
    expect(JSON.parse(text()).requests.flatMap(({ outcomes }) => outcomes)).toHaveLength(
      Math.floor((inodes.length * 4) / 3),
    );
  });
  expect(new Set(inodes.slice(-40)).size).toBe(1);
  expect(await program(recorded(file, { mode: "replay" }))).toEqual(values);

  const first = text();
  await program(recorded(file, { mode: "record", model: counting() }));
  expect(text()).toBe(first);
});

test("a long recording that fails late leaves the old file as it was", async () => {
  const { file, text } = recordingFolder();
  await resolve(step("Old."), { model: recorded(file, { mode: "record", model: counting() }) });
  const old = text();
  vi.spyOn(process, "emitWarning").mockImplementationOnce(() => {});
  const model = recorded(file, { mode: "record", model: counting(120) });
  for (let index = 0; index < 120; index++) await run(step(`New ${index}.`), { model });
  expect(text()).toBe(old);
});
