import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadDriver } from "./driver.ts";
import { sqliteStore } from "./index.ts";

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "proviso-store-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs one process for each name. They never call `exit`, so they end only if the store lets them. */
async function write(file: string, names: string[], count: number) {
  const writer = fileURLToPath(new URL("./fixtures/writer.ts", import.meta.url));
  const children = names.map((name) =>
    spawn(process.execPath, ["--import", "tsx", writer, file, name, String(count)], {
      stdio: ["pipe", "pipe", "inherit"],
    }),
  );
  onTestFinished(() => {
    for (const child of children) child.kill();
  });
  await Promise.all(children.map((child) => once(child.stdout, "readable")));
  return Promise.all(
    children.map(async (child) => {
      child.stdin.end();
      const [output, [code]] = await Promise.all([text(child.stdout), once(child, "exit")]);
      return { code, error: output.replace("ready", "").trim() };
    }),
  );
}

test("creates the folder, and gives JSON back as it was", async () => {
  const store = sqliteStore(join(newFolder(), "a b", "c", "cache.sqlite"));
  expect(await store.get("key")).toBeUndefined();
  for (const value of [0, false, null, "", ":base64:aGk=", { list: [1, "é😀"] }]) {
    await store.set("key", value);
    expect(await store.get("key")).toEqual(value);
  }
});

test("entries expire, and those never read again are pruned when the file is next opened", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const folder = newFolder();
  const store = sqliteStore(join(folder, "cache.sqlite"));
  await Promise.all([store.set("read", 1, 1000), store.set("unread", 2, 1000), store.set("kept", 3)]);
  await store.set("never", 4, 0);
  expect([await store.get("read"), await store.get("never")]).toEqual([1, undefined]);

  const start = Date.now();
  vi.setSystemTime(start + 1001);
  expect(await store.get("read")).toBeUndefined();
  // Another path to the same file gets a connection of its own.
  symlinkSync(folder, join(folder, "again"));
  expect(await sqliteStore(join(folder, "again", "cache.sqlite")).get("kept")).toBe(3);
  vi.setSystemTime(start);
  expect(await store.get("unread")).toBeUndefined();
});

test("four processes share a new file, lose nothing, and exit unaided", async () => {
  const file = join(newFolder(), "new", "cache.sqlite");
  const names = ["a", "b", "c", "d"];
  expect(await write(file, names, 500)).toEqual(names.map(() => ({ code: 0, error: "" })));
  const indexes = [...Array(500).keys()];
  const store = sqliteStore(file);
  for (const name of names) {
    expect(await Promise.all(indexes.map((index) => store.get(`${name}:${index}`)))).toEqual(indexes);
  }
});

test("a corrupt file rejects, and the message names it and the fix", async () => {
  const file = join(newFolder(), "cache.sqlite");
  writeFileSync(file, "Not a database. ".repeat(100));
  await expect(sqliteStore(file).get("key")).rejects.toThrow(`Could not read ${file}: SQLITE_NOTADB`);
  await expect(sqliteStore(file).set("key", 1)).rejects.toThrow("Delete the file");
});

test("a path that cannot be opened rejects, and works once it is mended", async () => {
  const folder = newFolder();
  await expect(sqliteStore(folder).get("key")).rejects.toThrow("SQLITE_CANTOPEN");
  writeFileSync(join(folder, "taken"), "");
  const store = sqliteStore(join(folder, "taken", "cache.sqlite"));
  await expect(store.set("key", 1)).rejects.toThrow("Could not write");
  rmSync(join(folder, "taken"));
  await store.set("key", 1);
  expect(await store.get("key")).toBe(1);
});

test("a read-only file rejects a write, and the process lives", async () => {
  const folder = newFolder();
  const file = join(folder, "cache.sqlite");
  await sqliteStore(file).set("key", 1);
  chmodSync(folder, 0o755);
  for (const suffix of ["", "-wal", "-shm"]) chmodSync(file + suffix, 0o444);
  expect(await write(file, ["unprivileged"], 1)).toEqual([
    { code: 0, error: expect.stringMatching(/Could not write .*SQLITE_READONLY/) },
  ]);
});

test("an unbuilt driver names the fix in one line", () => {
  const unbuilt = () => {
    throw new Error("Could not locate the bindings file. Tried:\n → build/node_sqlite3.node");
  };
  expect(() => loadDriver(unbuilt)).toThrow(/^.*bindings file.*npm rebuild sqlite3.*pnpm approve-builds.*$/);
});

test.each([
  ["MODULE_NOT_FOUND", "Cannot find module '@keyv/sqlite'", /npm install @keyv\/sqlite@4/, /rebuild/],
  ["ERR_DLOPEN_FAILED", "invalid ELF header", /another system.*npm rebuild sqlite3/, /npm install/],
])("the advice on %s fits its cause", (code, message, right, wrong) => {
  const load = () =>
    loadDriver(() => {
      throw Object.assign(new Error(message), { code });
    });
  expect(load).toThrow(right);
  expect(load).not.toThrow(wrong);
});
