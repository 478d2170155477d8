// Puts the recorded airline writes to one service through each framework's real loop, and compares what happens.
// Usage: main.ts <folder of τ-bench's airline data> [a pattern of loops' names]
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { codeBlocks, USER_TSCONFIG } from "../../../../scripts/code-blocks.ts";
import { install, installNode } from "../overhead/project.ts";
import { repository } from "../schemas/project.ts";

const PEERS = {
  "@langchain/core": "1.5.1",
  "@mastra/core": "1.85.0",
  "@openai/agents": "0.20.0",
  ai: "7.1.5",
  langchain: "1.6.7",
  zod: "4.6.7",
};

const [folder, pattern = ""] = process.argv.slice(2);
if (!folder) throw new Error("Name the folder of τ-bench's airline data.");
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

const project = join(dirname(install("loops", PEERS)), "recipes");
cpSync(here("fixtures"), project, { recursive: true });
writeFileSync(join(project, "package.json"), '{ "type": "module" }');
for (const { code } of codeBlocks(join(repository, "docs/guides/frameworks.md")).filter(
  ({ isRecipe }) => isRecipe,
))
  writeFileSync(join(project, `${/export const (\w+)/.exec(code)?.[1]}.ts`), code);
const { compilerOptions } = JSON.parse(USER_TSCONFIG);
const paths = { proviso: [join(repository, "dist/index.d.ts")] };
writeFileSync(
  join(project, "tsconfig.json"),
  JSON.stringify({ compilerOptions: { ...compilerOptions, paths } }),
);
execFileSync(process.execPath, [join(repository, "node_modules/typescript/bin/tsc"), "-p", project], {
  stdio: "inherit",
});
console.log("The recipes type-check.");

// Mastra needs a newer Node than Proviso does.
const preload = new URL("../toolchains/fixtures/loopback-only.mjs", import.meta.url).href;
const args = ["--import", preload, "--import", import.meta.resolve("tsx"), here("compare.ts")];
const { status } = spawnSync(installNode(), [...args, folder, join(project, "peer-loops.js"), pattern], {
  stdio: "inherit",
  env: {
    ...process.env,
    TSX_TSCONFIG_PATH: join(repository, "tsconfig.json"),
    DO_NOT_TRACK: "1",
    LANGSMITH_TRACING: "false",
    MASTRA_TELEMETRY_DISABLED: "1",
    OPENAI_AGENTS_DISABLE_TRACING: "1",
  },
});
process.exitCode = status ?? 1;
