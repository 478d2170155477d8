import { pipe, resolve, run, step, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { z } from "zod";
import { memoryJournal } from "../../test/memory-journal.ts";
import { jsonInReply, ThinkingFilter } from "./answer-text.ts";

const fenced = (json: string) => `\`\`\`json\n${json}\n\`\`\``;
const [DRAFT, FINAL] = ['{"n": 1}', '{"n": 2}'];
const schema = z.object({ n: z.number() });

test.each([
  `<think>Hm.</think>${FINAL}`,
  `<think>${fenced(DRAFT)} No.</think>\n${FINAL}`,
  `<thinking>${fenced(DRAFT)}</thinking>Here:\n${fenced(FINAL)}\nDone.`,
  `${fenced(DRAFT)} No.</think>${FINAL}`,
  `[THINK]${DRAFT}[/THINK]${FINAL}`,
  `<think>I end with </think>, after ${fenced(DRAFT)}</think>${FINAL}`,
  `<think>${DRAFT}</think><think>${DRAFT}</think>${FINAL}`,
  `As [1] says:\n${fenced(FINAL)}`,
])("the answer in %j is the final one", (text) => {
  expect(jsonInReply([text]).value).toEqual({ n: 2 });
});

test.each([
  `<think>${fenced(DRAFT)}`,
  `<think>${fenced(DRAFT)}</think>I cannot say.`,
  `<think>Hm.</think><think>${fenced(DRAFT)}`,
  `First ${fenced(DRAFT)} but rather ${FINAL}`,
  `${fenced(DRAFT)}\n${fenced(FINAL)}`,
])("%j has no answer", (text) => {
  expect(jsonInReply([text])).toEqual({ fault: expect.any(String) });
});

test("an answer may quote the tags", () => {
  const json = '{"tag": "<think></think> 1"}';
  for (const text of [json, fenced(json), `<think>Hm.</think>${json}`])
    expect(jsonInReply([text]).value).toEqual(JSON.parse(json));
});

test.each([
  [' <think>a{"n":1}</think>{"n":2}', '{"n":2}'],
  ["[THINK]a[/THINK][1]", "[1]"],
  ["[1, 2]", "[1, 2]"],
  ["<b>Hi</b>", "<b>Hi</b>"],
])("of %j, a stream shows %j, wherever it is cut", (text, shown) => {
  for (const length of [1, 2, 5, 100]) {
    const filter = new ThinkingFilter();
    const pieces = text.match(new RegExp(`.{1,${length}}`, "g")) ?? [];
    expect(pieces.map((piece) => filter.pass(piece)).join("")).toBe(shown);
  }
});

test("a reader is shown neither a draft nor a rounded id", async () => {
  const model = scriptedModel(['<think>{"id": "draft"}</think>{"id": 1234567890123456789}']);
  const shown = [];
  for await (const event of run(step("Which?", { schema: z.object({ id: z.string() }) }), { model }))
    if (event.type === "text" || event.type === "partial") shown.push(event.text ?? event.value);
  expect(shown.at(-1)).toEqual({ id: "1234567890123456789" });
  expect(JSON.stringify(shown)).not.toMatch(/draft|6800/);
});

test("a broken or bottomless answer is corrected, with the reason", async () => {
  const model = scriptedModel(['{"n": 1,}', `${"[".repeat(5000)}${"]".repeat(5000)}`, FINAL]);
  const { value, messages } = await run(step("Count.", { schema }), { model });
  expect(value).toEqual({ n: 2 });
  expect(messages[2].content[0].text).toContain('{"n": 1,⟪here⟫}');
  expect(messages[4].content[0].text).toContain("nests more than 100 levels");
});

test.each([`<think>${fenced(DRAFT)}</think>${FINAL}`, '{"n": 1, "extra": true}'])(
  "a journal of release 0.1 that accepted %j as 1 goes on from 1",
  async (reply) => {
    const store = memoryJournal().process();
    let isReady = false;
    const work = pipe(
      step("Count.", { schema }),
      task("use", ({ n }) => (isReady ? n : Promise.reject(new Error("Not yet."))), { effect: "read" }),
    );
    await run(work, { model: scriptedModel(['{ "n": 1 }']), id: "old", journal: store });
    const asReleased = (line: string) =>
      line.replace(JSON.stringify('{ "n": 1 }'), () => JSON.stringify(reply)).replace(',"reading":2', "");
    const journal = { ...store, read: async (id) => (await store.read(id)).map(asReleased) };
    expect((await journal.read("old")).join()).toContain(JSON.stringify(reply));
    isReady = true;
    expect(await resolve(work, { model: scriptedModel([]), id: "old", journal })).toBe(1);
  },
);
