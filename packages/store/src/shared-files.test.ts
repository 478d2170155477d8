// Who else may read a SQLite file, and what its other users make of a lease.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { connected } from "./cache-file.ts";

const USER = fileURLToPath(new URL("./fixtures/user.ts", import.meta.url));
const UNSHARE = ["unshare", "--pid", "--fork", "--kill-child"];
const canUnshare = spawnSync(UNSHARE[0], [...UNSHARE.slice(1), "true"]).status === 0;

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "proviso-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function start(action: string, folder: string, { under = [], flags = [] } = {}) {
  const [command, ...args] = [...under, process.execPath, ...flags, "--import", "tsx", USER, action, folder];
  const child = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  return child;
}

const reportOf = async (...args: Parameters<typeof start>) => JSON.parse(await text(start(...args).stdout));

describe.each([
  { driver: "the native driver", flags: [], isThere: true },
  {
    driver: "node:sqlite",
    flags: ["--no-addons", "--no-warnings"],
    isThere: !!process.getBuiltinModule("node:sqlite"),
  },
])("under $driver", ({ flags, isThere }) => {
  const modeTest = test.skipIf(!isThere || process.platform === "win32");
  const modes = (name: string, mode: number) => ({
    [name]: mode,
    [`${name}-wal`]: mode,
    [`${name}-shm`]: mode,
  });

  modeTest("a new journal and a new cache are for their owner alone", async () => {
    expect(await reportOf("store", newFolder(), { flags })).toEqual({
      ...modes("journal.sqlite", 0o600),
      ...modes("cache.sqlite", 0o600),
    });
  });

  modeTest("a file that exists keeps its mode, and one behind a link is made private", async () => {
    const folder = newFolder();
    writeFileSync(join(folder, "journal.sqlite"), "");
    chmodSync(join(folder, "journal.sqlite"), 0o660);
    symlinkSync("linked.sqlite", join(folder, "cache.sqlite"));
    expect(await reportOf("store", folder, { flags })).toMatchObject({
      ...modes("journal.sqlite", 0o660),
      ...modes("linked.sqlite", 0o600),
    });
  });
});

describe.skipIf(process.platform !== "linux")("a lease", () => {
  /** A living process that holds a run and a lock. */
  async function held() {
    const folder = newFolder();
    const holder = start("hold", folder);
    await once(holder.stdout, "readable");
    return { folder, holder, journal: join(folder, "journal.sqlite") };
  }

  const sql = (file: string, statement: string, ...values: unknown[]) =>
    connected(file, "write", (query) => query<{ owner: string }>(statement, ...values));

  /** Leases that never lapse, of a process that has died. */
  async function left() {
    const { folder, holder, journal } = await held();
    holder.kill("SIGKILL");
    await once(holder, "exit");
    await sql(journal, "UPDATE journal_leases SET expires = ?", Number.MAX_SAFE_INTEGER);
    return { folder, journal, pid: holder.pid };
  }

  test("whose process has died here is taken at once", async () => {
    const { folder } = await left();
    expect(await reportOf("look", folder)).toEqual({ status: "in_doubt", gotLock: true });
  });

  test.skipIf(!canUnshare)("of a living process is waited for from another pid namespace", async () => {
    const { folder } = await held();
    expect(await reportOf("look", folder, { under: UNSHARE })).toEqual({ status: "running", gotLock: false });
  });

  test("from another boot is waited for, though no process here has its id", async () => {
    const { folder, journal } = await left();
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    await sql(journal, "UPDATE journal_leases SET owner = replace(owner, ?, ?)", boot, crypto.randomUUID());
    expect(await reportOf("look", folder)).toEqual({ status: "running", gotLock: false });
  });

  test("of release 0.2.0, which names only a host and a process, is waited for until it lapses", async () => {
    const { folder, journal, pid } = await left();
    await sql(journal, "UPDATE journal_leases SET owner = ?", `${hostname()} ${pid} ${crypto.randomUUID()}`);
    expect(await reportOf("look", folder)).toEqual({ status: "running", gotLock: false });
    await sql(journal, "UPDATE journal_leases SET expires = 0");
    expect(await reportOf("look", folder)).toEqual({ status: "in_doubt", gotLock: true });
  });

  test("does not start with the host's name, so release 0.2.0 waits for it too", async () => {
    const owners = await sql((await held()).journal, "SELECT owner FROM journal_leases");
    expect(owners.map(({ owner }) => owner.split(" ")[0] === hostname())).toEqual([false, false]);
  });
});
