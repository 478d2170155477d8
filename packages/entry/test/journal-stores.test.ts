// What every JournalStore must do. Each test has two views of one empty store, as two processes would.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sqliteJournal } from "@proviso/store";
import { defineTool, pipe, run, runs, step, task, toolset } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { redisJournal } from "proviso/queue";
import { scriptedModel } from "proviso/testing";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { hasPgbouncer, hasPostgres, sql } from "../../postgres/test/postgres-server.ts";
import { appPool, sharedPostgres } from "../../postgres/test/postgres-test.ts";
import { hasRedis, RedisServer } from "../../queue/test/redis-server.ts";
import { closing } from "../../queue/test/redis-test.ts";

const LONG = 600_000;
const postgres = sharedPostgres();
let redis: Promise<RedisServer> | undefined;
afterAll(async () => (await redis)?.remove());

let places = 0;
const two = (open) => [open(), open()];

/** Views of a new schema, in a database whose URL is worked out once. */
function onPostgres(urlOf, sourceOf) {
  let url: Promise<string> | undefined;
  return async () => {
    url ??= postgres().then(urlOf);
    const [found, schema] = [await url, `journal ${++places}`];
    return two(() => closing(postgresJournal(sourceOf(found), { schema })));
  };
}

const STORES = [
  {
    name: "SQLite",
    isHere: true,
    async open() {
      const folder = mkdtempSync(join(tmpdir(), "proviso-journal-"));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      return two(() => sqliteJournal(join(folder, "journal.sqlite")));
    },
  },
  {
    name: "Redis",
    isHere: hasRedis,
    async open() {
      redis ??= RedisServer.start();
      const [{ url }, namespace] = [await redis, `journal${++places}`];
      return two(() => closing(redisJournal(url, { namespace })));
    },
  },
  { name: "Postgres", isHere: hasPostgres, open: onPostgres(({ url }) => url, String) },
  {
    name: "Postgres, serializable, on a pool that parses no types",
    isHere: hasPostgres,
    open: onPostgres(
      async (server) => {
        const url = await server.database();
        await sql(
          url,
          `ALTER DATABASE ${url.split("/").pop()} SET default_transaction_isolation = serializable`,
        );
        return url;
      },
      (url) => appPool(url, { max: 4, types: { getTypeParser: () => String } }),
    ),
  },
  {
    name: "Postgres behind a transaction pooler",
    isHere: hasPgbouncer,
    open: onPostgres((server) => server.pooled(server.url), appPool),
  },
];

for (const { name, isHere, open } of STORES) {
  describe.skipIf(!isHere)(name, () => {
    test("an empty store has nothing, and a lease alone is no run", async () => {
      const [one] = await open();
      expect([await one.list(), await one.read("r")]).toEqual([[], []]);
      expect(await one.append("r", "a", 0, ["no lease"])).toBe(false);
      await one.release("r", "a");
      await one.remove("r");
      await one.acquire("r", "a", LONG);
      expect([await one.list(), await one.read("r")]).toEqual([[], []]);
    });

    test("a lease has one owner, who alone renews it and gives it up", async () => {
      const [one, other] = await open();
      expect(await one.acquire("r", "a", LONG)).toBe(true);
      expect(await one.acquire("r", "a", LONG)).toBe(true);
      expect(await other.acquire("s", "b", LONG)).toBe(true);
      await other.release("r", "b");
      expect(await other.acquire("r", "b", LONG)).toBe(false);
      await one.release("r", "a");
      expect(await other.acquire("r", "b", LONG)).toBe(true);
    });

    test("only a lease's owner appends, and only at the end", async () => {
      const [one, other] = await open();
      await one.acquire("r", "a", LONG);
      expect(await one.append("r", "a", 0, ["1", "2"])).toBe(true);
      expect(await other.append("r", "b", 2, ["not the owner"])).toBe(false);
      expect(await one.append("r", "a", 3, ["a gap"])).toBe(false);
      expect(await one.append("r", "a", 1, ["another 2"])).toBe(false);
      expect(await one.append("r", "a", 1, ["2", "3"])).toBe(false);
      expect(await other.list()).toEqual([{ id: "r", last: "2", isHeld: true }]);
      await one.release("r", "a");
      expect(await one.append("r", "a", 2, ["released"])).toBe(false);
      expect(await other.list()).toEqual([{ id: "r", last: "2", isHeld: false }]);
      await other.acquire("r", "b", LONG);
      expect(await other.append("r", "b", 2, ["3"])).toBe(true);
      expect(await one.read("r")).toEqual(["1", "2", "3"]);
    });

    test("lines are read from a place, counted from either end", async () => {
      const [one, other] = await open();
      expect([await other.readFrom("r", -1), await other.readFrom("r", 0)]).toEqual([[], []]);
      const lines = ["1", "2", "3"];
      await one.acquire("r", "a", LONG);
      await one.append("r", "a", 0, lines);
      for (const start of [0, 1, 3, 9, -1, -2, -9])
        expect(await other.readFrom("r", start)).toEqual(lines.slice(start));
    });

    test("a lapsed lease serves its owner until another takes it", async () => {
      const [one, other] = await open();
      await one.acquire("r", "a", 1);
      await sleep(20);
      expect(await one.append("r", "a", 0, ["1"])).toBe(true);
      expect(await other.list()).toEqual([{ id: "r", last: "1", isHeld: false }]);
      await one.acquire("held", "a", LONG);
      const areHeld = await Promise.all(["r", "held", "unknown"].map((id) => other.isHeld(id)));
      expect(areHeld).toEqual([false, true, false]);
      expect(await other.acquire("r", "b", LONG)).toBe(true);
      expect(await one.append("r", "a", 1, ["2"])).toBe(false);
      expect(await one.acquire("r", "a", LONG)).toBe(false);
    });

    test("removing a run keeps its lease, and lets its id start again", async () => {
      const [one, other] = await open();
      for (const id of ["r", "kept"]) {
        await one.acquire(id, "a", LONG);
        await one.append(id, "a", 0, ["1", "2"]);
      }
      await one.remove("r");
      expect([await other.read("r"), await other.acquire("r", "b", LONG)]).toEqual([[], false]);
      expect(await one.append("r", "a", 0, ["new"])).toBe(true);
      expect(await other.read("r")).toEqual(["new"]);
      await one.release("r", "a");
      await other.remove("r");
      expect(await one.list()).toEqual([{ id: "kept", last: "2", isHeld: true }]);
    });

    test("of many who race for a lease, or for a place, one wins", async () => {
      const views = await open();
      const owners = Array.from({ length: 12 }, (_, index) => `o${index}`);
      const held = await Promise.all(owners.map((owner, at) => views[at % 2].acquire("r", owner, LONG)));
      expect(held.filter(Boolean)).toHaveLength(1);
      const owner = owners[held.indexOf(true)];
      const added = await Promise.all(
        owners.map((line, at) => views[at % 2].append("r", owner, 0, [line, line])),
      );
      expect(added.filter(Boolean)).toHaveLength(1);
      expect(await views[0].read("r")).toEqual(Array(2).fill(owners[added.indexOf(true)]));
    });

    test("whoever takes a lease over reads all that the old owner was told is stored", async () => {
      const [one, other] = await open();
      for (let round = 0; round < 10; round++) {
        const id = `r${round}`;
        await one.acquire(id, "a", 1);
        let stored = 0;
        const writing = (async () => {
          while (stored < 50 && (await one.append(id, "a", stored, ["line"]))) stored++;
        })();
        while (!(await other.acquire(id, "b", LONG))) await sleep(1);
        const seen = await other.read(id);
        await writing;
        expect(seen).toHaveLength(stored);
      }
    });

    test("odd ids stay apart, and lines come back as they were", async () => {
      const [one, other] = await open();
      const long = "é".repeat(5000);
      const ids = [
        "a:b",
        "A:B",
        "a:b ",
        "*",
        "%",
        "7",
        "07",
        "{x} ✓\n",
        "\\n",
        "';--",
        "a\0b",
        long,
        `${long}!`,
      ];
      const odd = [
        '{"b":1,  "a":1e400}',
        "NULL",
        "",
        '\\u0000 \\ " {,} $1',
        "👩‍💻\r\n",
        "x".repeat(2_000_000),
      ];
      const lines = [...odd, ...Array.from({ length: 5000 }, (_, index) => `é${index}`)];
      for (const id of ids) {
        await one.acquire(id, "a", LONG);
        expect(await one.append(id, "a", 0, id === "*" ? lines : [JSON.stringify(id)])).toBe(true);
      }
      expect(await other.read("*")).toEqual(lines);
      expect(await other.read(long)).toEqual([JSON.stringify(long)]);
      expect((await other.list()).map(({ id }) => id).sort()).toEqual(ids.sort());
    });

    test("a tool's lock keeps another process out while it runs, and leaves no run behind", async () => {
      const [one, other] = await open();
      const acquire = vi.spyOn(one, "acquire");
      const takeElsewhere = () => other.acquire(acquire.mock.calls[0][0], "b", LONG);
      const tools = toolset(defineTool({ name: "pay", lock: "account", run: takeElsewhere }));
      expect((await tools.call("pay", {}, { locks: one })).value).toBe(false);
      await vi.waitFor(async () => expect(await takeElsewhere()).toBe(true), 30_000);
      expect(await runs(other).list()).toEqual([]);
    });

    test("a run waits in one process, and two that resume it at once make its write once", async () => {
      const [one, other] = await open();
      const made = [];
      const send = defineTool({
        name: "send",
        effect: "write",
        approval: true,
        run: () => made.push("send"),
      });
      const job = pipe(
        task("draft", () => made.push("draft"), { effect: "write" }),
        step("Send it.", { tools: [send] }),
      );
      const model = scriptedModel(({ messages }) =>
        messages.length > 1 ? "Sent." : { toolCalls: [{ name: "send" }] },
      );
      const go = (journal) => run(job, { id: "r", journal, model });

      expect((await go(one)).stopReason).toBe("needs_approval");
      await runs(other).approve("r");
      await Promise.all([go(one), go(other)]);
      expect([(await go(other)).value, made]).toEqual(["Sent.", ["draft", "send"]]);
      expect(await runs(one).prune()).toEqual(["r"]);
    });
  });
}

test("locks may be a SQLite file's path", async () => {
  const folder = mkdtempSync(join(tmpdir(), "proviso-locks-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const locks = join(folder, "locks.sqlite");
  let cents = 100;
  const pay = defineTool({
    name: "pay",
    lock: "file",
    require: [async () => cents >= 30 || "Too little."],
    run: () => sleep(1).then(() => (cents -= 30)),
  });
  await Promise.all(Array.from({ length: 10 }, () => toolset(pay).call("pay", {}, { locks })));
  expect([cents, existsSync(locks)]).toEqual([10, true]);
});
