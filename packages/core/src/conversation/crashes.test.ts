import { currentCall, run, runs } from "proviso";
import { expect, test } from "vitest";
import { gate, never } from "../../test/scripted-api.ts";
import { desk, GUARDED, textsIn, WRITE } from "../../test/stored-chat.ts";
import { checkTranscript } from "../model/transcript.ts";

/** A process that dies while a tool's body runs. */
async function dieDuring(options) {
  const entered = gate();
  let isDying = true;
  const keys = [];
  const work = () => {
    keys.push(currentCall().idempotencyKey);
    if (!isDying) return "paid";
    entered.open();
    return never();
  };
  const all = desk({ pay: { ...WRITE, ...options, run: work } });
  const doomed = all.memory.process();
  run(all.chat({ journal: doomed }).send("do pay 1", { key: "k" }));
  await entered.opened;
  expect((await all.chat().load()).pending).toEqual([]);
  doomed.die();
  isDying = false;
  return { ...all, keys };
}

test("a write that was cut off is in doubt: the user can talk, but it is not made again until that is settled", async () => {
  const { chat, send, made, journal, keys } = await dieDuring({ maxCalls: 2 });
  const pending = [{ id: "call-1", name: "pay", arguments: { n: 1 }, inDoubt: true }];
  expect((await chat().load()).pending).toEqual(pending);
  expect(await send("do pay 1", { key: "k" })).toMatchObject({ stopReason: "in_doubt", pending });
  expect(await send("do pay 2")).toMatchObject({
    value: expect.stringContaining("must first find out"),
    pending,
  });
  await runs(journal).settle("c", "call-1", { tookEffect: true, result: "receipt 9", by: "sam" });
  expect(await chat().resume()).toContain("receipt 9");
  for (const _ of [1, 2]) await send("do pay 1");
  expect([made, new Set(keys).size]).toEqual([["pay 1", "pay 1"], 2]);
});

test("one that is settled as not done is made, with the key that it had", async () => {
  const { send, journal, keys } = await dieDuring({});
  await runs(journal).settle("c", undefined, { tookEffect: false });
  expect([(await send("do pay 1", { key: "k" })).value, keys]).toEqual(["Re: paid", [keys[0], keys[0]]]);
});

test("an idempotent one is made again by the next request, with no person", async () => {
  const { chat, send, keys } = await dieDuring({ idempotent: true });
  await send("Hello?");
  expect(keys).toEqual([keys[0], keys[0]]);
  expect(textsIn((await chat().load()).history)).toEqual(["do pay 1", "pay", "paid", "Hello?", "Re: Hello?"]);
});

test.each(["before", "after"])(
  "a process that dies just %s any write to the store repeats no write and loses none",
  async (when) => {
    const requests = [
      (chat) => chat.send("do look, note 1, note 2", { key: "a" }),
      (chat) => chat.send("do refund 3, note 4", { key: "b" }),
      (chat) => chat.send(`Any news? ${"x".repeat(5000)}`, { key: "c" }),
      (chat, [waiting]) => chat.approve(waiting.id),
      (chat) => chat.send("do note 5", { key: "d" }),
    ];
    const wanted = ["note 1", "note 2", "refund 3", "note 4", "note 5"];
    let point = 0;
    for (let hasDied = true; hasDied; point++) {
      const { chat, made, memory, journal } = desk({
        look: { effect: "read" },
        note: WRITE,
        refund: GUARDED,
      });
      let appends = 0;
      const real = memory.process(() => when === "after" || appends++ !== point);
      const doomed = {
        ...real,
        async append(...line) {
          const isAdded = await real.append(...line);
          if (when === "before" || appends++ !== point) return isAdded;
          real.die();
          throw new Error("The process has died.");
        },
      };
      let waiting = [];
      for (const request of requests) {
        const go = () => run(request(chat({ journal: real.isDead ? journal : doomed }), waiting));
        let result = await go();
        if (result.stopReason === "journal_error") {
          expect(checkTranscript((await chat().load()).history)).toBeUndefined();
          for (const { id, name, arguments: args, inDoubt } of (await chat().load()).pending)
            if (inDoubt)
              await runs(journal).settle("c", id, { tookEffect: made.includes(`${name} ${args.n}`) });
          result = await go();
        }
        expect(["done", "needs_approval"], `at ${point}`).toContain(result.stopReason);
        waiting = result.pending;
      }
      expect(
        made.filter((name) => name !== "look"),
        `at ${point}`,
      ).toEqual(wanted);
      expect(textsIn((await chat().load()).history).filter((text) => text.startsWith("do "))).toHaveLength(3);
      hasDied = real.isDead;
    }
    expect(point).toBeGreaterThan(15);
  },
);

test("a process that has lost its lease starts no write", async () => {
  const [entered, woken] = [gate(), gate()];
  const stall = [() => entered.open() ?? woken.opened.then(() => true), "Never."];
  const { chat, send, made, memory } = desk({ pay: { ...WRITE, require: [stall] } });
  const stalled = run(chat({ journal: memory.process() }).send("do pay"));
  await entered.opened;
  memory.process().die();
  await send("Hello?");
  woken.open();
  expect([(await stalled).stopReason, made, (await chat().load()).history.length]).toEqual(["busy", [], 2]);
});
