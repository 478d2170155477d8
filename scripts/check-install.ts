// Installs the package as users do, from a tarball and from the last commit, and runs the README's first example.
// It packs dist/ as it is, so build first.
// With --figures, it measures those installs beside the AI SDK's instead. An argument, such as "git", picks by name.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs, promisify } from "node:util";
import { codeBlocks, USER_TSCONFIG } from "./code-blocks.ts";

const { values, positionals } = parseArgs({
  options: { figures: { type: "boolean" } },
  allowPositionals: true,
});
const root = join(fileURLToPath(import.meta.url), "../..");
const { version, dependencies, devDependencies } = JSON.parse(
  readFileSync(join(root, "package.json"), "utf8"),
);
const tools = ["tsx", "typescript", "@types/node"].map(
  (name) => `${name}@${dependencies[name] ?? devDependencies[name]}`,
);
const [example] = codeBlocks(join(root, "README.md"));
const scratch = mkdtempSync(join(tmpdir(), "proviso-install-"));
const tarball = join(scratch, `proviso-${version}.tgz`);
const git = `git+${pathToFileURL(root)}`;

async function execute(cwd: string, command: string[], env = {}): Promise<string> {
  const [program = "", ...args] = command;
  // sqlite3 is compiled and never downloaded, so that the check is the same with any network.
  const all = { ...process.env, npm_config_build_from_source: "true", ...env };
  const { stdout, stderr } = await promisify(execFile)(program, args, { cwd, env: all, maxBuffer: 2 ** 28 });
  return stdout + stderr;
}

/** Runs `npm install` in a new project, and prints what it took. */
async function install(name: string, args: string[], env = {}): Promise<string> {
  const folder = mkdtempSync(join(scratch, "project-"));
  writeFileSync(join(folder, "package.json"), "{}");
  const npm = ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...args];
  const printed = await execute(
    folder,
    ["bash", "-c", '"$@" && times && du -sm node_modules', "-", ...npm],
    env,
  );
  const [, user = "", system = "", megabytes] = /(\S+)s (\S+)s\n(\d+)\s+node_modules/.exec(printed) ?? [];
  const seconds = (time: string) => time.split("m").reduce((total, part) => total * 60 + Number(part), 0);
  const packages = /added (\d+) package/.exec(printed)?.[1];
  console.log(
    `${name}: ${Math.round(seconds(user) + seconds(system))} s of CPU, ${packages} packages, ${megabytes} MB`,
  );
  return folder;
}

async function checkExample(folder: string): Promise<void> {
  assert(example, "The README has no example.");
  writeFileSync(join(folder, "shop.mts"), example.code);
  assert.match(await execute(folder, ["npx", "tsx", "shop.mts"]), /^Refunded 5000 cents.*refundedCents/s);
  writeFileSync(join(folder, "tsconfig.json"), USER_TSCONFIG);
  await execute(folder, ["npx", "tsc"]);
}

/** What a program prints that uses the cache and the journal, on a runtime with no SQLite of its own. */
function storing(folder: string): Promise<string> {
  cpSync(
    join(root, "packages/bench/src/toolchains/fixtures/config/storage.mjs"),
    join(folder, "storage.mjs"),
  );
  const flags = process.getBuiltinModule("node:sqlite") ? ["--no-experimental-sqlite"] : [];
  return execute(folder, [process.execPath, ...flags, "storage.mjs", "key"]);
}

/** The declarations in a folder, less the names of their files, which are hashes. */
function declarationsIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".d.ts"))
    .map((name) => readFileSync(join(folder, name), "utf8").replace(/-[\w-]{8}\.js"/g, ""))
    .sort();
}

const CHECKS = {
  async "publint and are-the-types-wrong"() {
    await execute(scratch, ["npx", "--yes", "publint@0.3.25", "--strict", tarball]);
    // The package is ES modules alone, which the Node versions that it supports can also `require`.
    await execute(scratch, [
      "npx",
      "--yes",
      "@arethetypeswrong/cli@0.18.5",
      "--profile",
      "esm-only",
      tarball,
    ]);
  },
  async "beside other versions of its optional peers"() {
    const folder = join(scratch, "peers");
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    const peers = ["ioredis@6", "bullmq@5", "openai@4", "ai@5"];
    await execute(folder, [
      "npm",
      "install",
      "--package-lock-only",
      "--no-audit",
      "--prefer-offline",
      tarball,
      ...peers,
    ]);
  },
  async "from the tarball, with no C compiler"() {
    const folder = await install("tarball and tools", [tarball, ...tools], { CC: "false", CXX: "false" });
    await checkExample(folder);
    assert.match(await storing(folder), /"cached":"[\w-]+","error":.*npm install @keyv\/sqlite/);
  },
  async "from git"() {
    const needed = ["@types/node", "tsdown", "typescript"];
    assert.deepEqual(Object.keys(devDependencies), needed, "Put what tests need in pnpm-workspace.yaml.");
    const folder = await install("git and tools", [git, ...tools]);
    await checkExample(folder);
    assert.match(await storing(folder), /"journaled":"[\w-]{36}"/);
    // It was built without the optional peers, whose types must not have become `any`.
    assert.deepEqual(
      declarationsIn(join(folder, "node_modules/proviso/dist")),
      declarationsIn(join(root, "dist")),
    );
  },
};

const FIGURES = {
  ai: ["ai@7.1.5"],
  "ai and its Anthropic provider": ["ai@7.1.5", "@ai-sdk/anthropic@4.0.119"],
  "tarball, without sqlite3": [tarball, "--omit=optional"],
  "git, without sqlite3": [git, "--omit=optional"],
  tarball: [tarball],
  git: [git],
};

const isPicked = ([name]: [string, unknown]) => new RegExp(positionals[0] ?? "", "i").test(name);
try {
  await execute(root, ["npm", "pack", "--ignore-scripts", "--pack-destination", scratch]);
  if (values.figures) {
    for (const [name, args] of Object.entries(FIGURES).filter(isPicked)) await install(name, args);
  } else {
    const checks = Object.entries(CHECKS).filter(isPicked);
    const results = await Promise.allSettled(
      checks.map(([name, check]) => check().then(() => console.log(`ok  ${name}`))),
    );
    for (const result of results) if (result.status === "rejected") throw result.reason;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
