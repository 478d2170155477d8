import { conversation, ModelError, parallel, pipe, run, runs, task } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, test } from "vitest";
import { memoryJournal } from "../../test/memory-journal.ts";
import { calls } from "../../test/scripted-api.ts";
import { clerk, GUARDED, noting, textsIn, WRITE } from "../../test/stored-chat.ts";

function shop() {
  const made = [];
  const journal = memoryJournal().process();
  const open = (history = [], model = clerk()) =>
    conversation({
      history: JSON.parse(JSON.stringify(history)),
      model,
      tools: noting(made, { note: WRITE, refund: GUARDED }),
    });
  return { made, journal, open, options: { id: "r", journal } };
}

const JOBS = {
  "a send": (chat) => chat.send("do note, refund"),
  "two sends": (chat) =>
    pipe(
      chat.send("do note"),
      chat.send(() => "do refund"),
    ),
  "sends that code hides": (chat) => async () => (await chat.send("do note")) && chat.send("do refund"),
  "a send after compaction": (chat) =>
    pipe(
      chat.compact({ keep: 0 }),
      chat.send(() => "do note, refund"),
    ),
};

for (const [name, job] of Object.entries(JOBS)) {
  test.each(["the same conversation", "the history that it left", "the history that it found"])(
    `${name} that wrote and then waited goes on with %s`,
    async (how) => {
      const { made, journal, open, options } = shop();
      const chat = open();
      await chat.send("Hi");
      const found = chat.history;
      expect((await run(job(chat), options)).stopReason).toBe("needs_approval");
      await runs(journal).approve("r");
      const later =
        how === "the same conversation" ? chat : open(how.endsWith("left") ? chat.history : found);
      expect((await run(job(later), options)).value).toMatch(/refund ok$/);
      expect(made).toEqual(["note", "refund"]);
      expect(textsIn(later.history).filter((text) => text === "note")).toHaveLength(1);
    },
  );
}

test("so does one whose model failed after a write", async () => {
  const { made, open, options } = shop();
  const chat = open([], scriptedModel([calls("note"), new ModelError("Down."), "Noted."]));
  await run(chat.send("Note it."), options);
  expect([(await run(chat.send("Note it."), options)).value, made]).toEqual(["Noted.", ["note"]]);
  expect(textsIn(chat.history)).toEqual(["Note it.", "note", "note ok", "Noted."]);
});

test("a run that is done gives each conversation its history, once", async () => {
  const { made, open, options } = shop();
  const job = ([one, other]) => parallel([one.send("do note"), other.send("Hi")]);
  const [first, again] = [
    [open(), open()],
    [open(), open()],
  ];
  for (const chats of [first, first, again, again]) expect((await run(job(chats), options)).ok).toBe(true);
  expect(again.map(({ history }) => history)).toEqual(first.map(({ history }) => history));
  expect([made, first.map(({ history }) => history.length)]).toEqual([["note"], [4, 2]]);
});

test("a copy that the program makes of a conversation is not taken for the one that it left", async () => {
  const { journal, open, options } = shop();
  const job = async () => {
    const first = open();
    await first.send("Hi");
    await open().send("do refund");
    const copy = open(first.history);
    await copy.send("Hi");
    return copy.history.length;
  };
  await run(job, options);
  await runs(journal).approve("r");
  expect((await run(job, options)).value).toBe(4);
});

test("a send inside a task is not taken back, since no replay would make it again", async () => {
  const { journal, open, options } = shop();
  const chat = open();
  const job = pipe(
    task("greet", () => chat.send("Hi")),
    () => open().send("do refund"),
    task("part", () => chat.send("Bye")),
  );
  await run(job, options);
  await runs(journal).approve("r");
  await run(job, options);
  expect(textsIn(chat.history)).toEqual(["Hi", "Re: Hi", "Bye", "Re: Bye"]);
});
