// Repeats one kind of work, and prints the memory that was in use early and late. Usage: level.ts <case> <count>
import { equal } from "node:assert/strict";
import { setImmediate } from "node:timers/promises";
import { conversation, type Message, resolve, runs, step, toolset } from "proviso";
import { memoryJournal } from "../../../core/test/memory-journal.ts";
import { calling, type Planned, pageTools, refOf } from "./pages.ts";

/** The most that was in use after a collection, in bytes, in the second quarter of the work and in the last. */
export interface Readings {
  early: number;
  late: number;
}

/** A history fills and is halved over and over, so each quarter is read many times. */
const READINGS_PER_QUARTER = 23;
const TURNS_PER_CHAT = 20;
const CALLS_PER_VISIT = 10;
const VISITS_PER_CALLER = 10;

const count = Number(process.argv[3]);
/** Each new caller takes a little room until a toolset has 10,000, so the same ones come back. */
const callers = Math.ceil(count / CALLS_PER_VISIT / VISITS_PER_CALLER);
const tools = pageTools();
const turn = (page: number): Planned => ["turn", { ref: refOf(page) }];
const set = toolset(tools);
const journal = memoryJournal().process();

async function callAs(id: string, page: number, isSaid: boolean): Promise<void> {
  const messages: Message[] = isSaid
    ? [{ role: "user", content: [{ type: "text", text: refOf(page) }] }]
    : [];
  const { ok, text } = await set.call(...turn(page), { caller: { id }, messages });
  equal(ok, true, text);
}

/** Each does the nth piece of its work, and throws if a call was refused. */
const CASES = {
  caller: (n: number) => callAs("ann", n, n === 0),
  callers: (n: number) =>
    callAs(`user-${Math.floor(n / CALLS_PER_VISIT) % callers}`, n, n % CALLS_PER_VISIT === 0),
  async runs(n: number) {
    // The repeat is answered by `dedupe`, and the last call is refused after a search of the page.
    const model = calling(turn(n), turn(n), turn(n + 2));
    equal(await resolve(step(`Turn to ${refOf(n)}.`, { tools, model })), "ok ok refused");
  },
  async chats(n: number) {
    const [id, page] = [`chat-${Math.floor(n / TURNS_PER_CHAT)}`, n % TURNS_PER_CHAT];
    const chat = conversation({ id, journal, tools, model: calling(turn(page)) });
    const sent = chat.send(page === 0 ? `Turn to ${refOf(0)}.` : "Go on.");
    equal(await resolve(sent, { limits: { maxResultChars: 1000 } }), "ok");
    // The store is in this process, and must not grow. What the process has read of the chat is not removed with it.
    if (page === TURNS_PER_CHAT - 1) await runs(journal).remove(id);
  },
};

export type LevelCase = keyof typeof CASES;

async function inUse(): Promise<number> {
  // The second collection frees what the finalizers of the first have let go of.
  for (let left = 2; left > 0; left--) {
    await setImmediate();
    (globalThis.gc as () => void)();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const work = CASES[process.argv[2] as LevelCase];
const readings: Readings = { early: 0, late: 0 };
// An odd interval does not keep step with the turns of a chat or the calls of a caller.
const interval = Math.floor(count / 4 / READINGS_PER_QUARTER) | 1;
for (let n = 0; n < count; n++) {
  await work(n);
  const quarter = ([undefined, "early", undefined, "late"] as const)[Math.floor((4 * n) / count)];
  if (quarter && n % interval === 0) readings[quarter] = Math.max(readings[quarter], await inUse());
}
console.log(JSON.stringify(readings));
