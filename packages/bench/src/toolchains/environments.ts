// Checks of where Proviso is installed and run, more than of how it is compiled.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { repository } from "../schemas/project.ts";
import type { Check } from "./check.ts";
import type { Runtime } from "./install.ts";
import { freePort, Project } from "./project.ts";

const NOBODY = 65534;

/** Runs the fixture that caches one random answer and journals another. */
async function stored(project: Project, ...args: string[]) {
  const printed = await project.node(args);
  return { printed, ...JSON.parse(/^{.*}$/m.exec(printed)?.[0] ?? "{}") };
}

/** The shared project's sqlite3 is not built, so the runtime uses its own SQLite. The repository's is built. */
const sameFiles = (runtime: Runtime, ...flags: string[]): Check => ({
  name: `SQLite of ${runtime}, on the files of sqlite3`,
  async check({ installs }) {
    const own = Project.fixture(await installs.shared(), {}, await installs.runtime(runtime));
    const native = Project.fixture(await installs.shared(), {});
    mkdirSync(join(native.folder, "node_modules"));
    symlinkSync(repository, join(native.folder, "node_modules/proviso"), "junction");
    const script = join(native.folder, "storage.mjs");
    const byOwn = (key: string) => stored(own, ...flags, "storage.mjs", key);
    const byNative = (key: string) => stored(new Project(own.folder), script, key);
    for (const [key, write, read] of [
      ["first", byOwn, byNative],
      ["second", byNative, byOwn],
    ] as const) {
      const [written, found] = [await write(key), await read(key)];
      assert(written.cached && written.journaled, written.printed);
      assert.deepEqual([found.cached, found.journaled], [written.cached, written.journaled]);
    }
  },
});

const pnpm: Check = {
  name: "pnpm 10, with its defaults",
  async check({ installs, checkReport }) {
    const project = Project.fixture(mkdtempSync(join(installs.root, "pnpm-")), {});
    const command = join(repository, "node_modules/pnpm/bin/pnpm.cjs");
    const args = [
      "add",
      installs.tarball,
      "tsx@4.23.16",
      "--prefer-offline",
      "--config.update-notifier=false",
    ];
    await promisify(execFile)(process.execPath, [command, ...args], { cwd: project.folder });
    await project.node([project.bin("tsx"), "src/main.ts"]);
    await checkReport(project.read("report.json"));

    // pnpm does not build sqlite3 unasked.
    const on = async (runtime: Runtime) =>
      stored(new Project(project.folder, await installs.runtime(runtime)), "storage.mjs", "key");
    const without = await on("node20");
    assert(without.cached, without.printed);
    assert.match(without.error, /not built.*pnpm approve-builds.*Node 22\.13/);
    const [first, second] = [await on("node24"), await on("node24")];
    assert(first.journaled, first.printed);
    assert.deepEqual([second.cached, second.journaled], [first.cached, first.journaled]);
  },
};

const readOnly: Check = {
  name: "A read-only working directory",
  async check({ installs, checkReport }) {
    const { folder } = Project.fixture(await installs.shared(), {});
    // Root may write anywhere.
    const user = process.getuid?.() === 0 ? NOBODY : undefined;
    const project = new Project(folder, await installs.runtime("node24"), user);
    writeFileSync(join(folder, "report.json"), "");
    chmodSync(join(folder, "report.json"), 0o666);
    chmodSync(folder, 0o555);
    try {
      await project.node(["--import", "tsx", "src/main.ts"]);
      await checkReport(project.read("report.json"));
      const { printed, cached, error } = await stored(project, "storage.mjs", "key");
      assert(cached, printed);
      assert.match(printed, /The cache failed.*configure\({ store: path }\)/);
      assert.match(error, /EACCES.*configure\({ journal: path }\)/);
    } finally {
      chmodSync(folder, 0o755);
    }
  },
};

const workerd: Check = {
  name: "workerd, bundled with esbuild",
  async check({ installs, checkReport }) {
    const project = Project.fixture(await installs.shared(), {});
    project.overlay("workerd");
    await project.node(["esbuild.mjs"]);
    const address = `127.0.0.1:${await freePort()}`;
    const server = new Project(project.folder, await installs.runtime("workerd"));
    await server.during(["serve", "config.capnp", `--socket-addr=http=${address}`], async (until) => {
      const response = await until("workerd to listen", () =>
        fetch(`http://${address}`).catch(() => undefined),
      );
      const { report, error } = JSON.parse(await response.text());
      await checkReport(report);
      assert.match(error, /This runtime cannot open SQLite files.*postgresJournal/);
    });
  },
};

const tooOld: Check = {
  name: "Node 18 is refused",
  async check({ installs }) {
    const project = Project.fixture(await installs.shared(), {}, await installs.runtime("node18"));
    await assert.rejects(project.node(["storage.mjs"]), /\nError: Proviso needs Node 20\.19 or later/);
  },
};

export const environmentChecks: Check[] = [
  sameFiles("node22"),
  sameFiles("node24"),
  sameFiles("bun"),
  sameFiles("deno", "run", "-A"),
  pnpm,
  readOnly,
  workerd,
  tooOld,
];
