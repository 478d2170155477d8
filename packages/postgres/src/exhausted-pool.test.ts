// The journal and the locks on a pool whose connections the application holds.
import { configure, run, task, tool } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { closing, losingAnswers } from "../../queue/test/redis-test.ts";
import { hasPostgres, sql } from "../test/postgres-server.ts";
import { appPool, sharedPostgres } from "../test/postgres-test.ts";

const postgres = sharedPostgres();
const database = async () => (await postgres()).database();
const one = task("one", () => 1, { effect: "write" });

/** Runs `work` with one of the pool's connections in a transaction, and rolls that back. */
async function inTransaction(pool, work) {
  const client = await pool.connect();
  try {
    await client.query("BEGIN");
    return await work(client);
  } finally {
    await client.query("ROLLBACK");
    client.release();
  }
}

function configured(defaults) {
  configure(defaults);
  onTestFinished(() => configure({ locks: undefined, limits: undefined }));
}

class Account {
  cents = 100;

  @tool({ effect: "write", lock: "account" })
  async withdraw(cents: number, transaction: { query(text: string): Promise<unknown> }): Promise<boolean> {
    const left = this.cents;
    await transaction.query("SELECT 1");
    if (cents <= left) this.cents = left - cents;
    return cents <= left;
  }
}

describe.skipIf(!hasPostgres)("on a pool that the application has exhausted", () => {
  test("locked methods inside transactions take turns", async () => {
    const pool = appPool(await database(), { max: 2 });
    configured({ locks: closing(postgresJournal(pool)) });
    const account = new Account();
    const withdraw = () => inTransaction(pool, (client) => account.withdraw(40, client));
    const results = await Promise.all(Array.from({ length: 6 }, withdraw));
    expect([results.filter(Boolean).length, account.cents]).toEqual([2, 20]);
    await vi.waitFor(() => expect([pool.waitingCount, pool.idleCount]).toEqual([0, 2]), 30_000);
  });

  test("a durable run finishes, and the application's rollback leaves its journal", async () => {
    const pool = appPool(await database(), { max: 1 });
    const journal = closing(postgresJournal(pool));
    expect((await inTransaction(pool, () => run(one, { id: "r", journal }))).value).toBe(1);
    expect(await journal.list()).toMatchObject([{ id: "r", isHeld: false }]);
  });

  test("one more connection is made, as the pool makes its own, and close() ends it", async () => {
    const url = await database();
    const pool = appPool(url, { max: 1, password: "secret", application_name: "shop" });
    const passwords = [];
    const Client = pool.Client;
    pool.Client = class extends Client {
      constructor(options) {
        super(options);
        passwords.push(options.password);
      }
    };
    const onConnect = vi.fn();
    pool.on("connect", onConnect);
    const connections = () => sql(url, "SELECT 1 FROM pg_stat_activity WHERE application_name = 'shop'");
    const journal = postgresJournal(pool);
    await run(one, { id: "calm", journal });
    expect(passwords).toEqual(["secret"]);

    await inTransaction(pool, () => Promise.all(["a", "b", "c"].map((id) => run(one, { id, journal }))));
    expect([passwords, onConnect.mock.calls.length]).toEqual([["secret", "secret"], 2]);
    await journal.close();
    await vi.waitFor(async () => expect(await connections()).toHaveLength(1), 30_000);
    expect((await pool.query("SELECT 1")).rowCount).toBe(1);
  });

  test("a spare connection that breaks is replaced, and no line is stored twice", async () => {
    const [server, direct] = [await postgres(), await database()];
    const { url, left } = await losingAnswers(server, ["only"]);
    const pool = appPool(direct.replace(`:${server.port}/`, `:${new URL(url).port}/`), { max: 1 });
    const journal = closing(postgresJournal(pool));
    await journal.acquire("r", "a", 600_000);
    expect(await inTransaction(pool, () => journal.append("r", "a", 0, ["only"]))).toBe(true);
    expect([left.size, await journal.read("r")]).toEqual([0, ["only"]]);
  });

  test("if the server allows no more connections, the journal waits for the pool", async () => {
    const url = await database();
    await sql(url, "CREATE ROLE limited LOGIN CONNECTION LIMIT 1");
    await sql(url, `GRANT CREATE ON DATABASE ${new URL(url).pathname.slice(1)} TO limited`);
    const pool = appPool(url.replace("postgres@", "limited@"), { max: 1 });
    const journal = closing(postgresJournal(pool));
    const { running } = await inTransaction(pool, async () => {
      const running = run(one, { id: "r", journal }).then(({ value }) => value);
      await vi.waitFor(() => expect(pool.waitingCount).toBe(1), 30_000);
      return { running };
    });
    expect(await running).toBe(1);
  });

  test("behind a wrapper, the journal and the locks stop with advice that works", async () => {
    const url = await database();
    const pool = appPool(url, { max: 1 });
    const wrapped = postgresJournal({ query: (...args) => pool.query(...args) }, { timeout: 2000 });
    await inTransaction(pool, async (client) => {
      const { error } = await run(one, { id: "r", journal: wrapped });
      expect(error.message).toContain("give postgresJournal a URL");
      configured({ locks: wrapped, limits: { maxLockWaitMs: 500 } });
      await expect(new Account().withdraw(40, client)).rejects.toThrow(
        /did not answer.*postgresJournal\(url\)/,
      );

      const own = closing(postgresJournal(url));
      configured({ locks: own, limits: undefined });
      expect((await run(one, { id: "r", journal: own })).value).toBe(1);
      expect(await new Account().withdraw(40, client)).toBe(true);
    });
  });
});
