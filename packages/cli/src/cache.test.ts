import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { KeyvSqlite } from "@keyv/sqlite";
import { sqliteStore } from "@proviso/store";
import { Keyv } from "keyv";
import { cache, resolve, step } from "proviso";
import { scriptedModel } from "proviso/testing";
import { expect, onTestFinished, test, vi } from "vitest";

// The command is the built one, and the entries are written by `cache` itself.
const bin = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));

function project() {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "proviso-cache-")));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const command = (...args) =>
    spawnSync(process.execPath, [bin, "cache", ...args], { cwd, encoding: "utf8" });
  const json = (...args) => {
    const { status, signal, stdout, stderr } = command(...args, "--json");
    expect({ status, signal, stderr }).toEqual({ status: 0, signal: null, stderr: "" });
    return JSON.parse(stdout);
  };
  return { cwd, file: join(cwd, ".proviso/cache.sqlite"), command, json };
}

/** Caches `count` answers, and gives how many of them the model had to be asked for. */
async function fill(store, count, ttl?) {
  const model = scriptedModel(() => "An answer. ".repeat(200));
  for (let index = 0; index < count; index++) {
    await resolve(cache(step(`Question ${index}, kept for ${ttl}.`), { ttl, store }), { model });
  }
  return model.requests.length;
}

test("C5: entries that expired unread are counted, and then pruned, with no timer", async () => {
  const { file, json } = project();
  vi.useFakeTimers({
    toFake: ["Date", "setTimeout", "clearTimeout", "setInterval"],
    now: Date.now() - 3_600_000,
  });
  onTestFinished(() => void vi.useRealTimers());
  await fill(file, 300, "1m");
  await fill(file, 2, "1d");
  await fill(file, 3);
  expect(vi.getTimerCount()).toBe(0);
  vi.useRealTimers();

  const before = json("stats");
  expect(before).toMatchObject({ file, exists: true, entries: 305, expired: 300, others: 0 });
  expect(json("stats")).toEqual(before);
  const after = json("prune");
  expect(after).toMatchObject({ removed: 300, entries: 5, expired: 0 });
  expect(after.bytes).toBeLessThan(before.bytes / 10);
  expect([await fill(file, 2, "1d"), await fill(file, 3)]).toEqual([0, 0]);
});

test("clear removes cache entries alone, while a program has the file open", async () => {
  const { cwd, command } = project();
  const file = join(cwd, "my cache?.db");
  await fill(file, 3);
  await sqliteStore(file).set("run:1", "A journal's row.");
  expect(command("clear", "--store", "my cache?.db")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^file +.*\nremoved +3\nentries +0\nexpired +0\nothers +1\nsize +\d+ kB\n$/,
    ),
  });
  expect(await sqliteStore(file).get("run:1")).toBe("A journal's row.");
  expect([await fill(file, 3), await fill(file, 3)]).toEqual([3, 0]);
});

test("a program's own Keyv file is a cache once it holds an entry, and its other rows stay", async () => {
  const { cwd, command, json } = project();
  const sqlite = new KeyvSqlite(`sqlite://${join(cwd, "own.db")}`);
  onTestFinished(() => sqlite.close());
  const keyv = new Keyv({ store: sqlite });
  await keyv.set("session", 1, 1);
  await sqlite.set("raw", "Not JSON.");
  expect(command("clear", "--store", "own.db").status).toBe(2);
  await fill(keyv, 2);
  expect(json("prune", "--store", "own.db")).toMatchObject({ removed: 0, entries: 2, others: 2 });
  expect(json("clear", "--store", "own.db")).toMatchObject({ removed: 2, entries: 0, others: 2 });
});

test.each(["stats", "prune", "clear"])("%s does not create a missing file", (action) => {
  const { cwd, file, command } = project();
  expect(command(action)).toMatchObject({ status: 0, stdout: `There is no cache at ${file}.\n` });
  expect(readdirSync(cwd)).toEqual([]);
});

test("a file that is not a cache is refused, and not altered", async () => {
  const { cwd, command } = project();
  writeFileSync(join(cwd, "notes.txt"), "Not a database. ".repeat(100));
  writeFileSync(join(cwd, "empty"), "");
  await new KeyvSqlite({ uri: `sqlite://${join(cwd, "shop.db")}`, table: "orders" }).close();
  const contents = () => readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name))]);
  const before = contents();
  for (const name of ["notes.txt", "empty", "shop.db", "."]) {
    const { status, stderr } = command("clear", "--store", name);
    expect([status, stderr]).toEqual([2, expect.stringContaining("is not a Proviso cache")]);
  }
  expect(contents()).toEqual(before);
});

test("a missing or misspelt action exits with 2", () => {
  const { command } = project();
  expect([command().status, command("clean").status]).toEqual([2, 2]);
});

test("entries are listed by label and model, and one step's are cleared", async () => {
  const { file: store, command, json } = project();
  const model = scriptedModel(() => "An answer.");
  const ask = (label, input) => resolve(cache(step(`Do ${label}.`, { label }), { store }), { model, input });
  for (const [label, input] of [
    ["triage", 1],
    ["triage", 2],
    ["draft\u001b[2J", 1],
    [undefined, 1],
  ])
    await ask(label, input);
  expect(json("list").groups.map(({ label, model, entries }) => [label, model, entries])).toEqual([
    ["draft\u001b[2J", "scripted", 1],
    ["triage", "scripted", 2],
    [null, "scripted", 1],
  ]);
  expect(command("list").stdout).toMatch(/triage +scripted +2 +0 +\d+[sm] ago/);
  expect(command("list").stdout).not.toContain("\u001b");
  expect(command("clear", "--label", "triag")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("The labels are: triage"),
  });
  expect(json("clear", "--label", "triage")).toMatchObject({ removed: 2, entries: 2 });
});
