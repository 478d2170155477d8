// Usage: tsx packages/bench/src/chats/main.ts faults|long
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PostgresServer } from "../../../postgres/test/postgres-server.ts";
import { sqliteJournal } from "../../../store/src/index.ts";
import { chatFaults, findings } from "./faults.ts";
import { type Cost, longChat } from "./long.ts";

const CONVERSATIONS = 200;
const KILLS = 8;
const TURNS = 2000;

async function faults(): Promise<string[]> {
  const postgres = await PostgresServer.start();
  const report = await chatFaults(postgres.url, CONVERSATIONS, KILLS).finally(() => postgres.remove());
  const { counts, writes } = report;
  console.log(`Conversations: ${CONVERSATIONS}, on two servers, in ${counts.requests} requests.
Clients: ${counts["double click"]} double clicks, ${counts.repeat} repeats, ${counts["closed tab"]} closed tabs.
Kills: ${counts.killed}, which cut ${counts.cutOff} requests off.
In doubt, and settled from the ledger: ${counts.tookEffect} had taken effect, ${counts.noEffect} had not.
Writes: ${writes.made} made, ${writes.repeated} repeated, ${writes.lost} lost, ${writes.unwanted} past a guard.
Strangers: ${counts.refused} of ${CONVERSATIONS * 2} tries refused.`);
  return findings(report);
}

async function long(): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), "proviso-long-"));
  const { early, late, wrong, stored } = await longChat(
    sqliteJournal(join(folder, "journal.sqlite")),
    TURNS,
  ).finally(() => rmSync(folder, { recursive: true }));
  console.log("The mean of a turn. CPU is in microseconds, and the rest in characters.");
  const names = Object.keys(early) as (keyof Cost)[];
  const row = (name: keyof Cost) => ({
    "turns 51 to 150": Math.round(early[name]),
    "the last 100": Math.round(late[name]),
    ratio: Number((late[name] / early[name]).toFixed(2)),
  });
  console.table(Object.fromEntries(names.map((name) => [name, row(name)])));
  console.log(`All ${TURNS} turns take ${stored} characters in the store.`);
  return wrong;
}

const command = new Map([
  ["faults", faults],
  ["long", long],
]).get(process.argv[2] ?? "");
for (const finding of (await command?.()) ?? ["Say faults or long."]) {
  console.error(finding);
  process.exitCode = 1;
}
