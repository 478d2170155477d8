import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type PendingCall, runs } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { sql } from "../../../postgres/test/postgres-server.ts";
import { secretOf } from "./desk.ts";
import type { Asked } from "./server-process.ts";
import { ServerSlot } from "./servers.ts";

const DEADLINE_MS = 900_000;
const AT_ONCE = 20;
/** What each customer says. The second refund waits for approval, and the fourth is one too many. */
const SCRIPT = [
  "do verify",
  "do refund 1, note 1",
  "do refund 100, note 2",
  "do look 1",
  "approve",
  "do refund 3",
  "do refund 4",
];
const WRITES = ["refund 1", "note 1", "refund 100", "note 2", "refund 3"];
const MANNERS = ["plain", "double click", "repeat", "closed tab"] as const;

interface Result {
  stopReason: string;
  value?: string;
  pending?: PendingCall[];
}

/**
 * Takes `conversations` customers through a script, on two servers that share one Postgres. Clients click twice, repeat
 * requests and close tabs, and a server is killed `kills` times, each while it makes a write.
 */
export async function chatFaults(database: string, conversations: number, kills: number) {
  await sql(database, "CREATE TABLE ledger (deed text)");
  const ledger = async () => (await sql(database, "SELECT deed FROM ledger")).map(({ deed }) => String(deed));
  const journal = postgresJournal(database);
  await journal.createTables();
  const servers = [new ServerSlot(database), new ServerSlot(database)];
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, AbortSignal.timeout(DEADLINE_MS)]);
  setMaxListeners(0, signal);
  const counts = {
    requests: 0,
    cutOff: 0,
    killed: 0,
    tookEffect: 0,
    noEffect: 0,
    refused: 0,
    "double click": 0,
    repeat: 0,
    "closed tab": 0,
    plain: 0,
  };
  const wrong: string[] = [];
  let [sent, stepsDone] = [0, 0];
  /** Customers wait here while a kill is due and a server is still starting, so that every kill meets work. */
  let isPaused = false;

  const until = async (isTime: () => boolean) => {
    while (!isTime()) await sleep(5, undefined, { signal });
  };

  /** One request, to the next server that is up. Gives its body, or nothing if the connection broke. */
  async function post(asked: Asked, reader: string, closesAt?: RegExp): Promise<string | undefined> {
    await until(() => servers.some(({ url }) => url));
    const up = servers.flatMap(({ url }) => url ?? []);
    counts.requests++;
    let text = "";
    try {
      const { body } = await fetch(up[sent++ % up.length] ?? "", {
        method: "POST",
        body: JSON.stringify(asked),
        signal,
      });
      for await (const chunk of body ?? []) {
        text += Buffer.from(chunk).toString();
        if (closesAt?.test(text)) break;
      }
    } catch {
      signal.throwIfAborted();
      counts.cutOff++;
      return undefined;
    } finally {
      for (const [secret] of text.matchAll(/<secret of .*?>/g))
        if (secret !== secretOf(reader)) wrong.push(`${reader} saw ${secret}`);
    }
    return text;
  }

  /** Does what a person would with a call in doubt: looks in the record outside, and says what it shows. */
  async function settle(id: string, user: string, { id: call, name, arguments: args }: PendingCall) {
    const deed = `${user} ${name} ${Object(args).n}`;
    // On a loaded machine a server can stall and lose its lease, and still be making the write.
    await until(() => !servers.some(({ writing }) => writing.has(deed)));
    const tookEffect = (await ledger()).includes(deed);
    await runs(journal).settle(id, call, { tookEffect, result: `${name} ${Object(args).n} is done` });
    counts[tookEffect ? "tookEffect" : "noEffect"]++;
  }

  /** Repeats a request until it has an outcome. */
  async function seeThrough(asked: Asked, user: string, maySettle = true): Promise<Result> {
    for (;;) {
      const last = (await post(asked, user))?.trim().split("\n\n").at(-1);
      const result: Result | undefined = last?.includes('"type":"result"')
        ? JSON.parse(last.slice("data: ".length))
        : undefined;
      const inDoubt = result?.pending?.filter((call) => call.inDoubt) ?? [];
      if (result && inDoubt.length === 0 && result.stopReason !== "busy") return result;
      for (const call of maySettle ? inDoubt : []) await settle(asked.id, user, call);
      if (!maySettle) await sleep(100, undefined, { signal });
    }
  }

  async function customer(index: number) {
    const [user, id] = [`user-${index}`, `chat-${index}`];
    let pending: PendingCall[] = [];
    for (const [at, text] of SCRIPT.entries()) {
      await until(() => !isPaused);
      const asked =
        text === "approve" ? { id, approve: pending[0]?.id } : { id, user, text, key: `key-${at}` };
      const manner = MANNERS[(index + at) % MANNERS.length] ?? "plain";
      counts[manner]++;
      if (manner === "closed tab") await post(asked, user, /tool_start/);
      const clicks = [
        seeThrough(asked, user),
        ...(manner === "double click" ? [seeThrough(asked, user, false)] : []),
      ];
      const results = await Promise.all(clicks);
      if (manner === "repeat") results.push(await seeThrough(asked, user));
      const [first] = results as [Result];
      const outcomes = new Set(results.map(({ stopReason, value }) => `${stopReason}: ${value}`));
      if (outcomes.size > 1 || first.stopReason !== (text.includes("100") ? "needs_approval" : "done"))
        wrong.push(`${user} said "${text}" and got ${[...outcomes].join(" and ")}`);
      pending = first.pending ?? [];
      stepsDone++;
    }

    // Someone else who knows the id and a key tries both the chat and its history.
    const stranger = `stranger-${index}`;
    const tries = [
      { id, user: stranger, text: "do look 1", key: "key-3" },
      { id, user: stranger },
    ];
    for (const asked of tries) {
      let answer: string | undefined;
      while (answer === undefined) answer = await post(asked, stranger);
      if (/"stopReason":"configuration"|belongs to another caller/.test(answer)) counts.refused++;
      else wrong.push(`${stranger} was not refused: ${answer}`);
    }
    const { status, history = [] } = await runs(journal).show(id);
    const said = history.flatMap(({ content }) =>
      content.flatMap((part) => (part.type === "text" && part.text.startsWith("do ") ? part.text : [])),
    );
    if (status !== "idle" || String(said) !== String(SCRIPT.filter((text) => text !== "approve")))
      wrong.push(`${id} ended ${status}, with the messages ${JSON.stringify(said)}`);
  }

  async function killer() {
    const steps = conversations * SCRIPT.length;
    let starting: Promise<unknown> = Promise.resolve();
    for (let kill = 0; kill < kills; kill++) {
      const victim = servers[kill % servers.length] as ServerSlot;
      await until(() => stepsDone >= (steps * (kill + 1)) / (kills + 2));
      isPaused = true;
      await starting;
      isPaused = false;
      await until(() => victim.writing.size > 0 || stepsDone === steps);
      if (stepsDone === steps) break;
      // By turns, just before the effect and just after it.
      if (kill % 2) await sleep(45);
      await victim.kill();
      counts.killed++;
      starting = victim.start();
    }
    await starting;
  }

  try {
    await Promise.all(servers.map((server) => server.start()));
    let next = 0;
    const client = async () => {
      while (next < conversations) await customer(next++);
    };
    await Promise.all([killer(), ...Array.from({ length: AT_ONCE }, client)]);
    const wanted = Array.from({ length: conversations }, (_, index) =>
      WRITES.map((deed) => `user-${index} ${deed}`),
    ).flat();
    return {
      counts,
      wrong: [...wrong, ...servers.flatMap(({ crash }) => crash ?? [])],
      writes: tally(await ledger(), wanted),
    };
  } finally {
    stop.abort();
    await Promise.all([...servers.map((server) => server.kill()), journal.close()]);
  }
}

export function tally(made: readonly string[], wanted: readonly string[]) {
  const once = new Set(made);
  return {
    made: made.length,
    repeated: made.length - once.size,
    lost: wanted.filter((deed) => !once.has(deed)).length,
    unwanted: [...once].filter((deed) => !wanted.includes(deed)).length,
  };
}

/** What is amiss in a fault run. Kills that met no work would prove nothing, so that is amiss too. */
export function findings({ wrong, writes, counts }: Awaited<ReturnType<typeof chatFaults>>): string[] {
  return [
    ...wrong,
    writes.repeated > 0 && `${writes.repeated} writes were repeated.`,
    writes.lost > 0 && `${writes.lost} writes were lost.`,
    writes.unwanted > 0 && `${writes.unwanted} writes got past a guard.`,
    counts.cutOff === 0 && "No kill cut a request off.",
  ].filter((finding) => finding !== false);
}
