// Runs work at its usual size and at ten times that. Usage: tsx main.ts [case...]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CASES } from "./cases.ts";
import { toolsCommand } from "./tools-command.ts";
import type { Cost } from "./worker.ts";

const MOST_GROWTH = 12;
const CAP = "--max-old-space-size=1024";

function inWorker(name: string): [Cost, Cost] {
  const root = mkdtempSync(join(tmpdir(), "proviso-growth-"));
  const worker = fileURLToPath(new URL("worker.ts", import.meta.url));
  const flags = [CAP, "--expose-gc", "--import", "tsx"];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, worker, name, root], {
    encoding: "utf8",
  });
  rmSync(root, { recursive: true, force: true });
  if (status !== 0) throw new Error(`${name} failed:\n${stderr.slice(-2000)}`);
  return JSON.parse(stdout);
}

const rows = [
  ...Object.entries(CASES).map(([name, { title, size }]) => ({
    name,
    title,
    size,
    measure: () => inWorker(name),
  })),
  {
    name: "tools-command",
    title: "Tools that `proviso tools` reads",
    size: 500,
    measure: (): [Cost, Cost] => [toolsCommand(500, [CAP]), toolsCommand(5000, [CAP])],
  },
];

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !rows.some((row) => row.name === name));
if (unknown)
  throw new Error(`There is no case ${unknown}. The cases are ${rows.map(({ name }) => name).join(", ")}.`);

console.log(
  "| Work | Size | CPU, ms | Growth | Written, kB | Growth |\n| --- | --- | --- | --- | --- | --- |",
);
for (const { name, title, size, measure } of rows) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const [usual, large] = measure();
  const cells = (of: keyof Cost, unit: number) => {
    if (usual[of] === 0 && large[of] === 0) return ["", ""];
    const growth = large[of] / usual[of];
    if (!(growth <= MOST_GROWTH)) process.exitCode = 1;
    return [`${Math.round(usual[of] / unit)} → ${Math.round(large[of] / unit)}`, `${growth.toFixed(1)}×`];
  };
  console.log(
    `| ${[title, `${size} → ${size * 10}`, ...cells("cpuMs", 1), ...cells("bytes", 1000)].join(" | ")} |`,
  );
}
if (process.exitCode) console.error(`Something grew more than ${MOST_GROWTH} times.`);
