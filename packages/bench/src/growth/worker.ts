// Measures one case, in a process of its own, and prints its readings as JSON.
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { bytesIn, CASES, type Case } from "./cases.ts";

/** What one go of a case took. */
export interface Cost {
  cpuMs: number;
  bytes: number;
}

const ROUNDS = 3;

const [name = "", root = ""] = process.argv.slice(2);
const { size, prepare } = CASES[name] as Case;

/** The mean of several goes. */
async function measure(size: number, goes: number): Promise<Cost> {
  const total = { cpuMs: 0, bytes: 0 };
  globalThis.gc?.();
  for (let left = goes; left > 0; left--) {
    const folder = mkdtempSync(join(root, "case-"));
    const work = await prepare(size, folder);
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    total.cpuMs += (user + system) / 1000 / goes;
    total.bytes += bytesIn(folder) / goes;
  }
  return total;
}

// Ten goes at the usual size are as much work as one at ten times it, so both meet the garbage collector alike.
const rounds: [usual: Cost, large: Cost][] = [];
await measure(size, 10);
while (rounds.length < ROUNDS) rounds.push([await measure(size, 10), await measure(size * 10, 1)]);
const least = (costs: Cost[]) => costs.reduce((best, cost) => (cost.cpuMs < best.cpuMs ? cost : best));
console.log(JSON.stringify([least(rounds.map(([usual]) => usual)), least(rounds.map(([, large]) => large))]));
