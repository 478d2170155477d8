import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeProject } from "./project.ts";

interface Report {
  tools: number;
  milliseconds: number;
  loadedTypeScript: boolean;
}

/** Several runs of one kind. Times are in milliseconds. */
export interface Summary {
  median: number;
  least: number;
  most: number;
  /** How many of the runs loaded the compiler. */
  loadedTypeScript: number;
}

/** Times a project's schemas in fresh processes, `runs` with an empty cache and `runs` with a full one. */
export function measure(
  files: number,
  toolsPerFile: number,
  runs: number,
): { first: Summary; later: Summary } {
  const root = writeProject(files, toolsPerFile);
  const run = (): Report => {
    const args = ["--import", import.meta.resolve("tsx"), "src/main.ts"];
    const env = { ...process.env, TSX_TSCONFIG_PATH: join(root, "tsconfig.json") };
    const report: Report = JSON.parse(
      execFileSync(process.execPath, args, { cwd: root, env, encoding: "utf8" }),
    );
    assert.equal(report.tools, files * toolsPerFile);
    return report;
  };
  try {
    const first = Array.from({ length: runs }, () => {
      rmSync(join(root, "node_modules", ".cache"), { recursive: true, force: true });
      return run();
    });
    return { first: summarise(first), later: summarise(Array.from({ length: runs }, run)) };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function summarise(reports: Report[]): Summary {
  const times = reports.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const at = (index: number) => times[index] ?? Number.NaN;
  const middle = (times.length - 1) / 2;
  return {
    median: (at(Math.floor(middle)) + at(Math.ceil(middle))) / 2,
    least: Math.min(...times),
    most: Math.max(...times),
    loadedTypeScript: reports.filter(({ loadedTypeScript }) => loadedTypeScript).length,
  };
}
