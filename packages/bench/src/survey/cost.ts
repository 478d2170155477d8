import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { transform } from "@proviso/compiler";

/** What one process used. */
export interface Cost {
  cpuSeconds: number;
  megabytes: number;
}

const TSC = createRequire(import.meta.url).resolve("typescript/lib/tsc.js");
const METER = `data:text/javascript,process.on("exit", () => console.error("used " + JSON.stringify(process.resourceUsage())))`;

function measured(args: string[], mayFail = false): Cost {
  const { stderr, status } = spawnSync(process.execPath, ["--import", METER, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const used = /^used (.*)$/m.exec(stderr)?.[1];
  if (!used || (status !== 0 && !mayFail)) throw new Error(`${args[0]} failed:\n${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(used);
  return { cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

/** `tsc --noEmit`. A project written for a later TypeScript may have errors, which cost no less to find. */
export function typeCheckCost(tsconfig: string): Cost {
  return measured([TSC, "-p", tsconfig, "--noEmit", "--incremental", "false"], true);
}

/** Reading the files in a new process, with Proviso bundled as it is shipped. The cache is full afterwards. */
export async function readingCost(files: string[]): Promise<Cost> {
  const { build } = await import("tsdown");
  const outDir = fileURLToPath(new URL("../../../../node_modules/.cache/survey", import.meta.url));
  const entry = fileURLToPath(new URL("./read.ts", import.meta.url));
  await build({ config: false, entry, outDir, dts: false, fixedExtension: true, logLevel: "error" });
  return measured([join(outDir, "read.mjs"), ...files]);
}

/** The bytes of JavaScript that tsc writes for a project, without source maps or declarations. */
export function outputBytes(tsconfig: string, outDir: string): number {
  const off = [
    "noEmit",
    "incremental",
    "composite",
    "declaration",
    "declarationMap",
    "sourceMap",
    "inlineSourceMap",
  ];
  measured(
    [TSC, "-p", tsconfig, "--noCheck", "--outDir", outDir, ...off.flatMap((name) => [`--${name}`, "false"])],
    true,
  );
  const scripts = readdirSync(outDir, { recursive: true, encoding: "utf8" }).filter((name) =>
    /\.[cm]?js$/.test(name),
  );
  return scripts.reduce((sum, name) => sum + statSync(join(outDir, name)).size, 0);
}

/** The bytes that a build adds to the files. */
export function addedBytes(files: string[]): number {
  return files.reduce((sum, file) => {
    const text = readFileSync(file, "utf8");
    return sum + Buffer.byteLength(transform(text, file) ?? text) - Buffer.byteLength(text);
  }, 0);
}
