import { conversation, type JournalStore } from "proviso";
import { deskModel, deskTools } from "./desk.ts";

/** In characters, which is about 15 turns. */
const WINDOW = 8000;
/** Turns are compared a hundred at a time, since compaction and checkpoints come only now and then. */
const SPAN = 100;

/** What a turn costs: microseconds of CPU, and characters read, written and sent to the model. */
export type Cost = Record<"cpu" | "read" | "written" | "sent", number>;

/**
 * Has a conversation of `turns` turns, each built anew and each with a key and a guarded tool call. Its last hundred
 * alternate with turns 51 to 150 of another, so that both meet the same machine, the same database and the same warm code.
 */
export async function longChat(store: JournalStore, turns: number) {
  const used: Cost = { cpu: 0, read: 0, written: 0, sent: 0 };
  const counted = (name: keyof Cost) => (lines: readonly string[]) => {
    for (const line of lines) used[name] += line.length;
    return lines as string[];
  };
  const journal: JournalStore = {
    ...store,
    read: (id) => store.read(id).then(counted("read")),
    readFrom: (id, start) =>
      (store.readFrom?.(id, start) ?? store.read(id).then((all) => all.slice(start))).then(counted("read")),
    append: (id, owner, at, lines) => store.append(id, owner, at, counted("written")(lines)),
  };
  const writes: string[] = [];
  const tools = deskTools((user, deed) => writes.push(`${user} ${deed}`));
  const model = deskModel(WINDOW, (size) => {
    used.sent += size;
  });
  const chat = (id: string) =>
    conversation({ id, journal, model, tools, caller: { id }, bind: { user: id } });
  const wrong: string[] = [];

  async function turn(id: string, n: number, total?: Cost) {
    const name = n === 1 ? "verify" : n % 50 === 0 ? "refund" : n % 5 === 0 ? "note" : "look";
    const [before, cpu] = [{ ...used }, process.cpuUsage()];
    // A refund of 100 or more would wait for approval.
    const reply = await chat(id).send(`do ${name} ${name === "refund" ? 1 : n}`, { key: `key-${n}` });
    const { user, system } = process.cpuUsage(cpu);
    used.cpu += user + system;
    if (total)
      for (const name of Object.keys(total) as (keyof Cost)[])
        total[name] += (used[name] - before[name]) / SPAN;
    const expected = {
      verify: /verified/,
      look: /has shipped/,
      note: /is done/,
      refund: n <= 150 ? /is done/ : /3 calls/,
    };
    if (!expected[name].test(reply)) wrong.push(`Turn ${n} of ${id} got: ${reply}`);
  }

  const [early, late] = [{ ...used }, { ...used }];
  for (let n = 1; n <= turns - SPAN; n++) await turn("old", n);
  for (let n = 1; n <= SPAN / 2; n++) await turn("new", n);
  for (let n = 1; n <= SPAN; n++) {
    await turn("new", SPAN / 2 + n, early);
    await turn("old", turns - SPAN + n, late);
  }
  const made = writes.length;
  if (!/note 5 is done/.test(await chat("old").send("do note 5", { key: "key-5" })) || writes.length > made)
    wrong.push("A repeat of the fifth turn's key was not given its outcome.");
  const stored = (await store.read("old")).reduce((sum, line) => sum + line.length, 0);
  return { early, late, wrong, stored };
}
