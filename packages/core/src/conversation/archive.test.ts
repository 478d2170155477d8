import { called, conversation, defineTool, grounded, resolve } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test, vi } from "vitest";
import { growthOf } from "../../test/heap.ts";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls, spyTool } from "../../test/scripted-api.ts";

const input = { type: "object", properties: { to: { type: "string" } } };
const tool = (name, options, run = () => "done") => defineTool({ name, input, ...options, run });
const turn = (chat, ...made) =>
  resolve(chat.send("Go."), {
    model: scriptedModel([...made.map((each) => calls(each)), "Done."]),
    limits: { maxResultChars: 200 },
  });

test("a process keeps under 64 MB of its conversations, with their indexes", async () => {
  const send = spyTool("send", { input, require: [grounded("to")] });
  const tools = [send.tool, tool("read", { effect: "read" }, () => `${"an order ".repeat(22_000)} bob`)];
  const growth = await growthOf(async () => {
    for (let n = 0; n < 100; n++) {
      const chat = conversation({ id: "c", journal: memoryJournal().process(), tools });
      await turn(chat, "read");
      await turn(chat, ["send", { to: "bob" }]);
    }
  });
  expect(send.body).toHaveBeenCalledTimes(100);
  expect(growth).toBeLessThan(64e6);
});

test("a conversation forgets only its old large results, and nothing gets through because of that", async () => {
  const pad = " ".repeat(500_000);
  const save = vi.fn(() => `saved${pad}`);
  const send = spyTool("send", { input, require: [grounded("to"), called("verify", { result: Boolean })] });
  const tools = [
    send.tool,
    tool("verify", { effect: "read" }, () => "cy"),
    tool("save", { effect: "write", dedupe: true }, save),
    tool("old", { effect: "read" }, () => `${pad}ann`),
    tool("new", { effect: "read" }, () => `${pad}bob eve`),
  ];
  const chat = conversation({ id: "c", journal: memoryJournal().process(), tools });
  await turn(chat, "verify", ["save", { to: "eve" }], "old");
  for (let n = 0; n < 12; n++) await turn(chat, "new");
  await turn(chat, ["save", { to: "eve" }], ...["ann", "bob", "cy", "eve"].map((to) => ["send", { to }]));
  expect(send.body.mock.calls.map(([{ to }]) => to)).toEqual(["bob", "cy"]);
  expect(save).toHaveBeenCalledTimes(1);
});

test("a result of over 4 million characters is not kept past its request, and pushes out no other", async () => {
  const send = spyTool("send", { input, require: [grounded("to")] });
  const tools = [
    send.tool,
    tool("page", { effect: "read" }, () => `${" ".repeat(500_000)}ann`),
    tool("dump", { effect: "read" }, () => `${" ".repeat(7_000_000)}bob cy`),
  ];
  const chat = conversation({ id: "c", journal: memoryJournal().process(), tools });
  await turn(chat, "page", "dump", ["send", { to: "bob" }]);
  await turn(chat, ["send", { to: "cy" }], ["send", { to: "ann" }]);
  expect(send.body.mock.calls.map(([{ to }]) => to)).toEqual(["bob", "ann"]);
});
