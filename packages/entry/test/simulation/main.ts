// Simulates many programs, and fails if one breaks a law. One in twenty keeps its journal in a real Postgres.
//   npm run simulate -- [programs, 50000 by default] [--seed 1]
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { hasPostgres, PostgresServer } from "../../../postgres/test/postgres-server.ts";
import { type Batch, inProcess } from "./batch.ts";
import { asTest } from "./search.ts";

/** Each batch has a process and files of its own, which bounds the memory and the disk that a long run takes. */
const BATCH = 1250;
const POSTGRES_SHARE = 1 / 20;
/** A process spends a quarter of its time waiting for its store. */
const PROCESSES = Math.ceil(availableParallelism() * 1.5);

const { values, positionals } = parseArgs({ allowPositionals: true, options: { seed: { type: "string" } } });
const [total, seed] = [Number(positionals[0] ?? 50_000), Number(values.seed ?? 1)];
if (!Number.isInteger(total) || total < 1 || !Number.isInteger(seed))
  throw new Error("Give a whole number of programs, and a whole number for --seed.");
if (!hasPostgres) throw new Error("The simulation needs PostgreSQL. Install it, and run this again.");

const postgres = await PostgresServer.start();
const batches: Batch[] = [];
const inPostgres = Math.ceil(total * POSTGRES_SHARE);
const size = Math.min(BATCH, Math.ceil(total / PROCESSES));
for (const [count, url] of [[inPostgres, postgres.url], [total - inPostgres]] as const)
  for (let left = count; left > 0; left -= size)
    batches.push({ seed: seed * 1000 + batches.length, count: Math.min(size, left), most: 3, postgres: url });

const seen: Record<string, number> = {};
let broken = 0;
async function work(): Promise<void> {
  for (let batch = batches.shift(); batch; batch = batches.shift()) {
    const result = await inProcess(batch);
    for (const [event, count] of Object.entries(result.seen)) seen[event] = (seen[event] ?? 0) + count;
    for (const finding of result.findings) console.log(asTest(finding));
    broken += result.findings.length;
    console.log(
      `${seen.programs} of ${total} programs. The last batch had the seed ${batch.seed}, on ${batch.postgres ? "Postgres" : "SQLite"}.`,
    );
  }
}
await Promise.all(Array.from({ length: PROCESSES }, work)).finally(() => postgres.remove());

console.log("Programs that met each event:", Object.fromEntries(Object.entries(seen).sort()));
console.log(broken === 0 ? "No law was broken." : `${broken} programs above break a law.`);
process.exitCode = broken === 0 ? 0 : 1;
