import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeProject } from "../schemas/project.ts";
import type { Cost } from "./worker.ts";

const TOOLS_PER_FILE = 25;
const REPORT_CPU =
  'data:text/javascript,process.on("exit",()=>{const{user,system}=process.cpuUsage();console.error("\\ncpu",user+system)})';

/** What `proviso tools` takes on a new project, start-up included. It runs the built package. */
export function toolsCommand(tools: number, nodeFlags: readonly string[]): Cost {
  const root = writeProject(tools / TOOLS_PER_FILE, TOOLS_PER_FILE);
  try {
    const services = readdirSync(join(root, "src")).flatMap(
      (name) => /^service(\d+)\.ts$/.exec(name)?.[1] ?? [],
    );
    const lines = [
      ...services.map((at) => `import { Service${at} } from "./service${at}.js";`),
      `export default [${services.map((at) => `new Service${at}()`)}];`,
    ];
    writeFileSync(join(root, "src/main.ts"), lines.join("\n"));
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [...nodeFlags, "--import", REPORT_CPU, "node_modules/proviso/dist/cli.js", "tools", "src/main.ts"],
      { cwd: root, encoding: "utf8", maxBuffer: 2 ** 30 },
    );
    if (status !== 0 || !stdout.includes(`\n${tools} tools`)) throw new Error(stderr.slice(-2000));
    // Each thread reports the whole process, and the main one ends last.
    return { cpuMs: Number(/cpu (\d+)\s*$/.exec(stderr)?.[1]) / 1000, bytes: Buffer.byteLength(stdout) };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
