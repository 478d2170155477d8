import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { repository } from "../schemas/project.ts";
import { serviceSource } from "./service-source.ts";

/** Ignored by git. Being inside the repository, a project here finds the dependencies that the lockfile pins. */
export const HOME = join(repository, ".proviso", "bench");

const WORKER = fileURLToPath(new URL("worker", import.meta.url));

/** Every contender runs on this Node, since `ai` does not support Node 20. */
export const NODE = "24.21.0";

export const PEERS = {
  "@ai-sdk/anthropic": "4.0.119",
  "@langchain/anthropic": "1.6.6",
  "@langchain/core": "1.5.1",
  ai: "7.1.5",
  langchain: "1.6.7",
  zod: "4.6.7",
};

/** Installs packages in a folder of their own unless they are there, and gives its `node_modules`. */
export function install(name: string, dependencies: Record<string, string>): string {
  const folder = join(HOME, name);
  const manifest = JSON.stringify({ private: true, dependencies });
  const stamp = join(folder, "node_modules", ".installed");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== manifest) {
    console.error(`Installing ${name} in ${folder}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), manifest);
    const flags = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-bin-links", "--loglevel=error"];
    execFileSync("npm", ["install", "--prefer-offline", ...flags], {
      cwd: folder,
      shell: process.platform === "win32",
    });
    writeFileSync(stamp, manifest);
  }
  return join(folder, "node_modules");
}

/** Installs Node, and gives the path of its binary. */
export function installNode(): string {
  // The `node` package fetches one of these in an install script, and scripts are off.
  const { platform, arch } = process;
  const system =
    platform === "win32" ? "win" : platform === "darwin" && arch === "arm64" ? "bin-darwin" : platform;
  const modules = install("node", { node: `npm:node-${system}-${arch}@${NODE}` });
  return join(modules, "node", "bin", platform === "win32" ? "node.exe" : "node");
}

/** Makes `root` a project with a copy of the built package, and compiles the worker into `out` with `proviso build`. */
export function buildProject(root: string, withPeers: boolean): void {
  const proviso = join(root, "node_modules", "proviso");
  for (const name of ["dist", "package.json"])
    cpSync(join(repository, name), join(proviso, name), { recursive: true });
  cpSync(WORKER, join(root, "src"), { recursive: true });

  const compilerOptions = {
    target: "es2022",
    module: "nodenext",
    strict: true,
    rewriteRelativeImportExtensions: true,
    outDir: "out",
    types: [],
    // The repository's own type check covers the worker.
    noCheck: true,
  };
  const write = (name: string, text: string) => writeFileSync(join(root, name), text);
  write("package.json", JSON.stringify({ type: "module" }));
  write("tsconfig.json", JSON.stringify({ compilerOptions, include: ["src"], exclude: ["**/*.test.ts"] }));
  write("src/service.ts", serviceSource());
  write("src/user-service.ts", serviceSource(true));
  execFileSync(process.execPath, [join(proviso, "dist", "cli.js"), "build"], { cwd: root });

  if (!withPeers) return;
  const peers = join(root, "out", "contenders", "peers");
  cpSync(join(WORKER, "contenders", "peers"), peers, { recursive: true });
  symlinkSync(install("peers", PEERS), join(peers, "node_modules"), "junction");
}
