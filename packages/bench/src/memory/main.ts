// Shows that memory stays level, and that a result of 20 MB fits a small heap. Usage: tsx main.ts [count] [case...]
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { LargeResult } from "./large.ts";
import type { LevelCase, Readings } from "./level.ts";

const MOST_GROWTH = 1.15;
/** Nothing here is timed, so cases can share the machine. */
const AT_ONCE = 2;

const LEVEL: Record<LevelCase, string> = {
  caller: "calls of a toolset, by one caller",
  callers: "calls of a toolset, a hundred by each caller",
  runs: "runs",
  chats: "turns of stored chats, twenty in each",
};
const LARGE: LargeResult[] = ["text", "untrusted text", "rows", "untrusted rows"];

const [given = "20000", ...wanted] = process.argv.slice(2);
const count = Number(given);
const names = [...Object.keys(LEVEL), ...LARGE];
if (!(count >= 400) || wanted.some((name) => !names.includes(name)))
  throw new Error(`Give a count of at least 400, and then any of these cases: ${names.join(", ")}.`);

/** Runs a file of this folder in a new process with a heap of 512 MB, and gives what it printed. */
async function inWorker(file: string, ...args: string[]): Promise<string> {
  const flags = ["--max-old-space-size=512", "--expose-gc", "--import", "tsx"];
  const path = fileURLToPath(new URL(file, import.meta.url));
  return (await promisify(execFile)(process.execPath, [...flags, path, ...args])).stdout;
}

async function level(name: LevelCase): Promise<string> {
  const { early, late }: Readings = JSON.parse(await inWorker("level.ts", name, String(count)));
  const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  const figures = `${megabytes(early)} early, ${megabytes(late)} late, ratio ${(late / early).toFixed(2)}`;
  if (!(late / early <= MOST_GROWTH)) throw new Error(`Memory is not level: ${figures}`);
  return `${count} ${LEVEL[name]}: ${figures}`;
}

async function large(name: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "proviso-memory-"));
  try {
    for (const phase of ["first", "later"])
      await inWorker("large.ts", name, phase, join(folder, "journal.sqlite"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return `20 MB of ${name}: handled in a run, a stored chat, a durable run and a toolset`;
}

const left = wanted.length > 0 ? wanted : names;

async function runCases(): Promise<void> {
  for (let name = left.shift(); name; name = left.shift()) {
    try {
      console.log(await (name in LEVEL ? level(name as LevelCase) : large(name)));
    } catch (error) {
      console.error(`The case "${name}" failed. ${String(error).slice(0, 3000)}`);
      process.exitCode = 1;
    }
  }
}

await Promise.all(Array.from({ length: AT_ONCE }, runCases));
