import { execFile, execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { sha256 } from "@proviso/core";
import { repository } from "../schemas/project.ts";

const { platform, arch } = process;

/** `node`, `bun` and `deno` get their binaries from these packages in install scripts, and scripts are off. */
const RUNTIMES = {
  node18: [`node-${platform}-${arch}@18.20.8`, "bin/node"],
  node20: [`node-${platform}-${arch}@20.19.0`, "bin/node"],
  node22: [`node-${platform}-${arch}@22.22.0`, "bin/node"],
  node24: [`node-${platform}-${arch}@24.24.0`, "bin/node"],
  bun: [`@oven/bun-${platform}-${arch === "arm64" ? "aarch64" : arch}@1.5.0`, "bin/bun"],
  deno: [`@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}@2.9.6`, "deno"],
  workerd: [`@cloudflare/workerd-${platform}-${arch === "x64" ? "64" : arch}@1.20261211.1`, "bin/workerd"],
} as const;

/** A runtime other than the Node that is running. */
export type Runtime = keyof typeof RUNTIMES;

/** At the root, so it is TypeScript 7 that Proviso would find if it ever took the project's compiler. */
const SHARED = {
  "@types/node": "20.19.43",
  esbuild: "0.28.2",
  rollup: "4.71.1",
  "rollup-plugin-esbuild": "6.2.1",
  tsx: "4.23.16",
  typescript: "7.0.2",
};

/** Tools that cannot share versions. The vitests differ so that npm gives each its own Vite. */
const WORKSPACES = {
  vite7: { vite: "7.3.8", vitest: "4.1.9" },
  vite8: { vite: "8.4.4", vitest: "4.1.12" },
  vitest5: { vite: "8.4.4", vitest: "5.1.2" },
  typescript5: {
    jest: "30.5.2",
    "ts-jest": "29.4.15",
    "ts-loader": "9.6.2",
    typescript: "5.9.3",
    webpack: "5.113.0",
    "webpack-cli": "7.3.3",
  },
};

/** A folder of the shared project that has tools of its own. `nest` is the Nest example. */
export type Workspace = keyof typeof WORKSPACES | "nest";

const NPM_FLAGS = ["--ignore-scripts", "--loglevel=error"];

/** The projects that checks run in, under one folder. Each is installed when a check first asks for it. */
export class Installs {
  /** The packed package. */
  readonly tarball: string;
  readonly #folders = new Map<string, Promise<string>>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    readonly root: string,
    private readonly workspaces: readonly Workspace[] = [],
  ) {
    const args = ["pack", "--pack-destination", root, ...NPM_FLAGS];
    const printed = execFileSync("npm", args, { cwd: repository, encoding: "utf8" });
    const packed = join(root, printed.trim().split("\n").at(-1) ?? "");
    // Named by its content, so that npm replaces the copy in a folder that was kept from an earlier run.
    this.tarball = join(root, `${sha256(readFileSync(packed, "base64")).slice(0, 12)}.tgz`);
    renameSync(packed, this.tarball);
  }

  /** The project that most rows share. */
  shared(): Promise<string> {
    return this.#install("shared", (folder) => {
      const proviso = `file:${this.tarball}`;
      for (const name of this.workspaces) {
        if (name !== "nest") writeManifest(join(folder, name), { name, dependencies: WORKSPACES[name] });
        else {
          const nest = copyExample("nest", join(folder, name));
          writeManifest(join(folder, name), { ...nest, dependencies: { ...nest.dependencies, proviso } });
        }
      }
      return { workspaces: this.workspaces, dependencies: { ...SHARED, proviso } };
    });
  }

  /** A project with Proviso and these packages alone. */
  apart(name: string, dependencies: Record<string, string>): Promise<string> {
    return this.#install(name, () => ({
      dependencies: { ...dependencies, proviso: `file:${this.tarball}` },
    }));
  }

  /** The path of a runtime's binary. */
  async runtime(name: Runtime): Promise<string> {
    const [spec, binary] = RUNTIMES[name];
    const folder = await this.#install(name, () => ({ dependencies: { runtime: `npm:${spec}` } }));
    return join(folder, "node_modules/runtime", binary);
  }

  /** One install at a time, since each takes all of a small machine. */
  #install(name: string, manifestOf: (folder: string) => object): Promise<string> {
    const install = async () => {
      const folder = join(this.root, name);
      mkdirSync(folder, { recursive: true });
      for (const each of readdirSync(folder))
        if (!["node_modules", "package-lock.json"].includes(each))
          rmSync(join(folder, each), { recursive: true });
      writeManifest(folder, { private: true, ...manifestOf(folder) });
      const flags = ["--no-audit", "--no-fund", "--no-bin-links", "--prefer-offline", ...NPM_FLAGS];
      await promisify(execFile)("npm", ["install", ...flags], { cwd: folder });
      return folder;
    };
    if (!this.#folders.has(name)) {
      const installed = this.#last.then(install, install);
      this.#folders.set(name, installed);
      this.#last = installed;
    }
    return this.#folders.get(name) as Promise<string>;
  }
}

/** An example's package.json. */
export function manifestOf(
  example: string,
): Record<"dependencies" | "devDependencies", Record<string, string>> {
  return JSON.parse(readFileSync(join(repository, "examples", example, "package.json"), "utf8"));
}

/** Copies an example's own files, and gives its package.json. */
export function copyExample(example: string, folder: string): ReturnType<typeof manifestOf> {
  const filter = (path: string) =>
    !/[\\/](node_modules|dist|\.next|\.proviso|package-lock\.json)$/.test(path);
  cpSync(join(repository, "examples", example), folder, { recursive: true, filter });
  return manifestOf(example);
}

function writeManifest(folder: string, content: object): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify(content));
}
