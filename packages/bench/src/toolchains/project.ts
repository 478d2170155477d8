import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Runtime, Workspace } from "./install.ts";

const PATIENCE_MS = 600_000;
const FIXTURES = new URL("fixtures/", import.meta.url);

/** Waits, while a process runs, until `find` gives something. It is passed what the process has printed. */
type Until = <T>(what: string, find: (printed: string) => Found<T> | Promise<Found<T>>) => Promise<T>;
type Found<T> = T | undefined | false;

/** How a copy of the fixture is set up. */
export interface Setup {
  workspace?: Workspace;
  type?: "module" | "commonjs";
  compilerOptions?: object;
  runtime?: Runtime;
}

/** A folder of the installed project, in which to run tools. */
export class Project {
  /** The property that {@link breakType} adds. */
  static readonly WRONG_NAME = "mistakenName";

  /** @param runtime The binary that runs everything. @param uid The user that it runs as. */
  constructor(
    readonly folder: string,
    private readonly runtime = process.execPath,
    private readonly uid?: number,
  ) {}

  /** A fresh copy of the fixture service. Its path is new, so nothing about it is cached. */
  static fixture(
    root: string,
    { workspace, type = "module", compilerOptions }: Setup,
    runtime?: string,
  ): Project {
    const project = new Project(mkdtempSync(join(root, workspace ?? ".", "case-")), runtime);
    const fixtures = fileURLToPath(FIXTURES);
    cpSync(join(fixtures, "src"), join(project.folder, "src"), { recursive: true });
    cpSync(join(fixtures, "config"), project.folder, { recursive: true });
    const options = { target: "es2022", module: "nodenext", types: ["node"], rootDir: "src", outDir: "out" };
    const tsconfig = {
      compilerOptions: { ...options, strict: true, skipLibCheck: true, ...compilerOptions },
    };
    project.write("tsconfig.json", JSON.stringify(tsconfig));
    project.write("package.json", JSON.stringify({ type }));
    return project;
  }

  /** Adds the files of a folder of the fixtures. */
  overlay(name: string): void {
    cpSync(fileURLToPath(new URL(name, FIXTURES)), this.folder, { recursive: true });
    for (const script of ["src/report.spec.ts", "storage.mjs"])
      rmSync(join(this.folder, script), { force: true });
  }

  /** Adds a property to a file that is imported only for its type, so no bundler sees it. Gives what undoes that. */
  breakType(): () => void {
    const file = "src/category.ts";
    const right = this.read(file);
    this.write(file, right.replace("name:", `${Project.WRONG_NAME}?: string; name:`));
    return () => this.write(file, right);
  }

  /** The script of an installed package's command. */
  bin(name: string, command = name): string {
    const { bin } = JSON.parse(readFileSync(join(this.#package(name), "package.json"), "utf8"));
    return join(this.#package(name), typeof bin === "string" ? bin : bin[command]);
  }

  /** Runs the runtime to its end, and gives all that it printed. A failure carries that too. */
  async node(args: string[], cwd = this.folder): Promise<string> {
    try {
      const options = { cwd, uid: this.uid, env: environment(this.uid), timeout: PATIENCE_MS };
      const { stdout, stderr } = await promisify(execFile)(this.runtime, args, options);
      return stdout + stderr;
    } catch (error) {
      throw new Error(`${(error as Error).message}${(error as { stdout?: string }).stdout ?? ""}`);
    }
  }

  /** Runs the runtime for as long as `use` takes. */
  async during(args: string[], use: (until: Until) => Promise<void>, env = {}): Promise<void> {
    // In a process group of its own, since a watcher leaves behind the server that it started.
    const options = { cwd: this.folder, env: { ...environment(), ...env }, detached: true };
    const child = spawn(this.runtime, args, options);
    const exited = once(child, "exit");
    let printed = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
    try {
      await use(async (what, find) => {
        const deadline = Date.now() + PATIENCE_MS;
        for (; child.exitCode === null && Date.now() < deadline; await sleep(200)) {
          const found = await find(printed);
          if (found) return found;
        }
        throw new Error(`Waited in vain for ${what}.`);
      });
    } catch (error) {
      throw new Error(`${(error as Error).message}\n${printed.slice(-4000)}`, { cause: error });
    } finally {
      if (child.exitCode === null) process.kill(-Number(child.pid), "SIGKILL");
      await exited;
    }
  }

  /** Deletes the sources, so that only what a build wrote can supply schemas. */
  dropSources(): void {
    rmSync(join(this.folder, "src"), { recursive: true });
  }

  /** Runs a bundle in a folder of its own, away from sources and `node_modules`. */
  async runAlone(entry: string): Promise<void> {
    this.dropSources();
    const alone = mkdtempSync(join(tmpdir(), "proviso-bundle-"));
    try {
      cpSync(join(this.folder, "out"), alone, { recursive: true });
      await this.node([entry], alone);
      cpSync(join(alone, "report.json"), join(this.folder, "report.json"));
    } finally {
      rmSync(alone, { recursive: true });
    }
  }

  /** A file's text, which is empty if it has not been written. */
  read(name: string): string {
    const file = join(this.folder, name);
    return existsSync(file) ? readFileSync(file, "utf8") : "";
  }

  /** Writes a file of the project. */
  write(name: string, text: string): void {
    writeFileSync(join(this.folder, name), text);
  }

  /** Not `require.resolve`, since a package need not export its manifest. */
  #package(name: string): string {
    const folders = createRequire(join(this.folder, "package.json")).resolve.paths(name) ?? [];
    const found = folders.map((folder) => join(folder, name)).find(existsSync);
    assert(found, `${name} is not installed.`);
    return found;
  }
}

/** Only what a tool needs, so no API key and none of this process's own loader settings. A server takes any port. */
function environment(uid?: number): NodeJS.ProcessEnv {
  const { PATH, HOME, TMPDIR } = process.env;
  const quiet = { DO_NOT_TRACK: "1", NEXT_TELEMETRY_DISABLED: "1", DENO_NO_UPDATE_CHECK: "1" };
  // Another user may not be able to read the repository.
  const NODE_OPTIONS = uid === undefined ? `--import ${new URL("loopback-only.mjs", FIXTURES)}` : undefined;
  return {
    PATH,
    HOME,
    TMPDIR,
    NODE_OPTIONS,
    ...quiet,
    NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
    NO_COLOR: "1",
    PORT: "0",
  };
}

/** For a server that cannot be told to take any port and say which. */
export async function freePort(): Promise<string> {
  const server = createServer();
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return String(port);
}
