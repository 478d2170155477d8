// What is particular to Postgres. The rest is in the suite that every journal store passes.
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { pipe, run, runs, task } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { closing, losingAnswers } from "../../queue/test/redis-test.ts";
import { hasPostgres, PostgresServer, sql } from "../test/postgres-server.ts";
import { appPool, sharedPostgres } from "../test/postgres-test.ts";

const LONG = 600_000;
const postgres = sharedPostgres();
const database = async () => (await postgres()).database();
const tablesIn = (url) => sql(url, "SELECT schemaname FROM pg_tables WHERE tablename LIKE 'journal%'");

describe.skipIf(!hasPostgres)("on a server", () => {
  test("looking makes no tables, and many processes may make them at once", async () => {
    const url = await database();
    expect(await runs(closing(postgresJournal(url))).list()).toEqual([]);
    expect(await tablesIn(url)).toEqual([]);
    const all = Array.from({ length: 8 }, () => closing(postgresJournal(url)));
    expect(await Promise.all(all.map((each, at) => each.acquire(`r${at}`, "a", LONG)))).not.toContain(false);
    expect(await tablesIn(url)).toEqual(Array(3).fill({ schemaname: "proviso" }));
  });

  test("one that has looked in vain, and waits while another makes the tables, goes on", async () => {
    const url = await database();
    const [held, waiting] = [appPool(url, { max: 1 }), appPool(url, { max: 1 })];
    // A session that has done all this before has no reason to read the catalogue again.
    for (const schema of ["a", "b"]) await postgresJournal(waiting, { schema }).createTables();
    await held.query("BEGIN");
    await postgresJournal(held).createTables();
    const acquiring = postgresJournal(waiting).acquire("r", "a", LONG);
    await vi.waitFor(
      async () => expect(await sql(url, "SELECT 1 FROM pg_locks WHERE NOT granted")).toHaveLength(1),
      30_000,
    );
    await held.query("COMMIT");
    expect(await acquiring).toBe(true);
  });

  test("schemas keep applications apart, whatever their names, and the pool stays open", async () => {
    const pool = appPool(await database());
    const [one, other] = ['a"; DROP --', "public"].map((schema) => postgresJournal(pool, { schema }));
    await run(
      task("t", () => 1),
      { id: "r", journal: one },
    );
    expect(
      (
        await run(
          task("t", () => 2),
          { id: "r", journal: other },
        )
      ).value,
    ).toBe(2);
    await one.close();
    await expect(one.read("r")).rejects.toThrow("has been closed");
    expect(await other.list()).toHaveLength(1);
  });

  test("a lease with no lines, and a removed run, leave no row", async () => {
    const url = await database();
    const journal = closing(postgresJournal(url));
    await journal.acquire("lock", "a", LONG);
    await journal.release("lock", "a");
    await run(
      task("t", () => 1),
      { id: "r", journal },
    );
    await runs(journal).remove("r");
    const rows = "SELECT run FROM proviso.journal_runs UNION SELECT run FROM proviso.journal_entries";
    expect(await sql(url, rows)).toEqual([]);
  });

  test("a renewal that is slow to get a connection does not undo the release that follows it", async () => {
    const pool = appPool(await database());
    const delays = [];
    const journal = postgresJournal({
      query: (...args) => sleep(delays.shift() ?? 0).then(() => pool.query(...args)),
    });
    await journal.acquire("r", "a", LONG);
    delays.push(200);
    await Promise.all([journal.acquire("r", "a", LONG), journal.release("r", "a")]);
    expect(await journal.acquire("r", "b", LONG)).toBe(true);
  });

  test("ids that differ in half a surrogate pair are two ids", async () => {
    const journal = closing(postgresJournal(await database()));
    expect([await journal.acquire("\ud800", "a", LONG), await journal.acquire("\ud801", "b", LONG)]).toEqual([
      true,
      true,
    ]);
  });

  test("a role that may not make tables is told what to do, and that works", async () => {
    const url = await database();
    await sql(url, "CREATE ROLE app LOGIN");
    const journal = closing(postgresJournal(url.replace("postgres@", "app@")));
    const attempt = () =>
      run(
        task("t", () => 1),
        { id: "r", journal },
      );
    expect((await attempt()).error.message).toMatch(/permission denied.*createTables\(\)/);

    await closing(postgresJournal(url)).createTables();
    await sql(url, "GRANT USAGE ON SCHEMA proviso TO app");
    await sql(url, "GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA proviso TO app");
    expect((await attempt()).value).toBe(1);
  });

  test("tables of a later format are refused", async () => {
    const url = await database();
    await closing(postgresJournal(url)).createTables();
    await sql(url, "UPDATE proviso.journal_format SET version = 2");
    const journal = closing(postgresJournal(url));
    await expect(journal.read("r")).rejects.toThrow("have format 2. Upgrade Proviso");
    await expect(journal.acquire("r", "a", LONG)).rejects.toThrow("have format 2");
  });

  async function through(marks, then, options?) {
    const [server, direct] = [await postgres(), await database()];
    const { url, left } = await losingAnswers(server, marks, then);
    const journal = closing(
      postgresJournal(direct.replace(`:${server.port}/`, `:${new URL(url).port}/`), options),
    );
    await journal.acquire("r", "a", LONG);
    return { journal, left };
  }

  test("an append whose answer is lost is sent again, and is added once", async () => {
    const { journal, left } = await through(["penultimate"], "cut");
    expect(await journal.append("r", "a", 0, ["penultimate", "last"])).toBe(true);
    expect([left.size, await journal.read("r")]).toEqual([0, ["penultimate", "last"]]);
  });

  test("a connection that has gone silent is replaced", async () => {
    const { journal } = await through(["unanswered"], "silence", { timeout: "4s" });
    await expect(journal.append("r", "a", 0, ["unanswered"])).rejects.toThrow(
      "did not answer within 4000 ms",
    );
    expect(await journal.read("r")).toEqual(["unanswered"]);
  });

  test("a run outlasts a crash of a server whose commits do not wait, and stops if it stays down", async () => {
    const server = await PostgresServer.start({ synchronous_commit: "off", wal_writer_delay: "10s" });
    onTestFinished(() => server.remove());
    const journal = closing(postgresJournal(server.url));
    let writes = 0;
    let booting: Promise<void> | undefined;
    const write = task("write", () => ++writes, { effect: "write" });
    const crash = async () => {
      await server.kill();
      booting = server.boot();
    };
    const work = pipe(task("crash", crash, { effect: "write" }), write);
    for (const _ of [1, 2])
      expect(await run(work, { id: "r", journal })).toMatchObject({ ok: true, value: 1 });
    await booting;

    const impatient = closing(postgresJournal(server.url, { timeout: "2s" }));
    const { stopReason, error } = await run(
      pipe(() => server.kill(), write),
      { id: "s", journal: impatient },
    );
    expect([stopReason, writes]).toEqual(["journal_error", 1]);
    expect(error.message).toContain("did not answer within 2000 ms: connect ECONNREFUSED");

    const withPassword = closing(postgresJournal(server.url.replace("@", ":secret@")));
    await expect(withPassword.list()).rejects.toThrow(/^Postgres failed: connect ECONNREFUSED (?!.*secret)/);
  });
});

test.each([undefined, "", "localhost:5432", "mysql://user:secret@host", {}, 1])(
  "%j is no pool or URL",
  (source) => {
    expect(() => postgresJournal(source)).toThrow(
      /^postgresJournal: give it a pg.Pool, or a postgres:\/\/ URL.$/,
    );
  },
);

test("a client is refused, as are options that make no sense", () => {
  expect(() => postgresJournal(new pg.Client())).toThrow("not a client");
  expect(() => postgresJournal("postgres://db", { schema: "s".repeat(64) })).toThrow("at most 63 bytes");
  expect(() => postgresJournal("postgres://db", { timeout: "soon" })).toThrow("timeout");
});
