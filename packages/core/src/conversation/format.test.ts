import { readFileSync } from "node:fs";
import { called, runs } from "proviso";
import { expect, test } from "vitest";
import { desk, GUARDED, WRITE } from "../../test/stored-chat.ts";

// The file was written once, and must never be edited. In it the caller verified under the key "first", made one
// refund, talked until the state had been written whole, and asked for a second refund, which waits.
const LINES = readFileSync(new URL("fixtures/conversation-1.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

test("a conversation of format 1 goes on, with its keys, its guards and its call that waits", async () => {
  const refund = { ...GUARDED, maxCalls: 2, require: [[called("verify"), "Verify first."]] };
  const tools = { verify: { effect: "read" }, note: { ...WRITE, dedupe: true }, refund };
  const { chat, send, made, memory, journal } = desk(tools, { caller: { id: 7 }, bind: { user: "u7" } });
  memory.lines.set("c", LINES);
  expect((await send("do verify", { key: "first" })).value).toBe("Re: verify ok | note ok");
  const [waiting] = (await chat().load()).pending;
  expect(await chat().approve(waiting.id, { by: "sam" })).toBe("Re: refund ok");
  await send("do note 1, refund 3");
  expect([made, (await chat().load()).pending]).toEqual([["refund 2"], []]);
  expect((await runs(journal).show("c")).decisions.map(({ by }) => by)).toEqual(["kim", "sam"]);
});
