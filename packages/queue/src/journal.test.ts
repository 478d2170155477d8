import { setTimeout as sleep } from "node:timers/promises";
import { pipe, run, runs, task } from "proviso";
import { redisJournal } from "proviso/queue";
import { expect, test } from "vitest";
import { closing, inspector, losingAnswers, redisTest, warnings } from "../test/redis-test.ts";

redisTest("an append whose answer is lost is sent again, and is added once", async (server) => {
  const { url, left } = await losingAnswers(server, ["second"]);
  const journal = closing(redisJournal(url));
  await journal.acquire("r", "a", 60_000);
  await journal.append("r", "a", 0, ["first"]);
  expect(await journal.append("r", "a", 1, ["second", "third"])).toBe(true);
  expect(left.size).toBe(0);
  expect(await journal.read("r")).toEqual(["first", "second", "third"]);
});

redisTest("a connection that has gone silent is replaced", async (server) => {
  const { url } = await losingAnswers(server, ["first"], "silence");
  const journal = closing(redisJournal(url, { timeout: "3s" }));
  await journal.acquire("r", "a", 60_000);
  await expect(journal.append("r", "a", 0, ["first"])).rejects.toThrow("did not answer");
  expect(await journal.read("r")).toEqual(["first"]);
});

redisTest("long appends and lists, odd ids and namespaces", async ({ url, port }) => {
  const journal = closing(redisJournal({ host: "127.0.0.1", port }));
  const lines = Array.from({ length: 20_000 }, (_, index) => `é${index}`);
  const ids = ["a:b", "*", "7", "{x} ✓\n", ...lines.slice(0, 500)];
  await Promise.all(ids.map((id) => journal.acquire(id, "a", 60_000)));
  await Promise.all(ids.map((id) => journal.append(id, "a", 0, id === "*" ? lines : [id])));
  expect(await journal.read("*")).toEqual(lines);
  expect((await journal.list()).map(({ id }) => id).sort()).toEqual(ids.sort());
  expect(await closing(redisJournal(url, { namespace: "other" })).list()).toEqual([]);
});

redisTest("a run goes on through a restart of Redis, and is then only recalled", async (server) => {
  const journal = closing(redisJournal(server.url));
  let writes = 0;
  const work = pipe(
    task("write", () => server.kill().then(() => void sleep(300).then(() => server.boot())), {
      effect: "write",
    }),
    task("count", () => ++writes, { effect: "write" }),
  );
  for (const _ of [1, 2]) expect(await run(work, { id: "r", journal })).toMatchObject({ ok: true, value: 1 });
  expect(await runs(journal).prune()).toEqual(["r"]);
  expect(await inspector(server).keys("*")).toEqual([]);
});

redisTest("with Redis gone, a run stops before its write", async (server) => {
  const journal = closing(redisJournal(server.url, { timeout: "2s" }));
  let writes = 0;
  const work = pipe(
    () => server.kill(),
    task("write", () => ++writes, { effect: "write" }),
  );
  const { stopReason, error } = await run(work, { id: "r", journal });
  expect([stopReason, writes]).toEqual(["journal_error", 0]);
  expect(error.message).toContain(`Redis at 127.0.0.1:${server.port} did not answer within 2000 ms`);
});

redisTest("a Redis that may forget is refused or warned of, unless that is allowed", async (server) => {
  const told = warnings();
  const redis = inspector(server);
  const attempt = (options?) => closing(redisJournal(server.url, options)).acquire("r", "a", 1000);
  await attempt();
  expect(told).toEqual([]);

  await redis.config("SET", "no-appendfsync-on-rewrite", "yes");
  await attempt();
  await redis.config("SET", "appendfsync", "everysec");
  await attempt();
  await redis.call("ACL", "SETUSER", "hosted", "on", ">pw", "~*", "&*", "+@all", "-config");
  await closing(redisJournal(server.url.replace("//", "//hosted:pw@"))).acquire("r", "a", 1000);
  expect(told).toEqual([
    expect.stringContaining("no-appendfsync-on-rewrite yes"),
    expect.stringContaining("appendfsync everysec"),
    expect.stringContaining("will not say"),
  ]);

  await redis.config("SET", "maxmemory-policy", "allkeys-lru", "maxmemory", "1gb");
  await expect(attempt()).rejects.toThrow("would evict journals");
  await redis.config("SET", "appendonly", "no");
  await expect(attempt()).rejects.toThrow("has no append-only file");
  expect(await attempt({ allowDataLoss: true })).toBe(true);
  expect(told).toHaveLength(3);
});

test.each([undefined, "", "localhost:1", "http://user:secret@host", {}, 1])(
  "%j is not an address",
  (address) => {
    expect(() => redisJournal(address)).toThrow(/^redisJournal: Redis's address must be (?!.*secret)/);
  },
);
