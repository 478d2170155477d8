import { is, type JournalStore } from "@proviso/core";
import { Connection } from "./connection.ts";
import { checkDurability, type DurabilityOptions } from "./durability.ts";
import { indexesOf, keysOf, NOW } from "./keys.ts";
import { checkRedis, type RedisAddress, type RedisOptions } from "./options.ts";

// A lease that has lapsed stays its owner's until another takes it, so a run outlasts a restart of Redis.
const ACQUIRE = `${NOW}
local owner, expires = unpack(redis.call("HMGET", KEYS[1], "owner", "expires"))
if owner and owner ~= ARGV[1] and tonumber(expires) >= now then return 0 end
redis.call("HSET", KEYS[1], "owner", ARGV[1], "expires", now + ARGV[2])
return 1`;

const RELEASE = `if redis.call("HGET", KEYS[1], "owner") == ARGV[1] then redis.call("DEL", KEYS[1]) end`;

// If the lines are there already, this is the same append sent again, after its answer was lost.
const APPEND = `if redis.call("HGET", KEYS[1], "owner") ~= ARGV[1] then return 0 end
local at, count, length = tonumber(ARGV[3]), #ARGV - 3, redis.call("LLEN", KEYS[2])
if length == at then
  for index = 1, count do redis.call("RPUSH", KEYS[2], ARGV[index + 3]) end
  if at == 0 and count > 0 then redis.call("SADD", KEYS[3], ARGV[2]) end
  return 1
end
if length ~= at + count then return 0 end
for index, line in ipairs(redis.call("LRANGE", KEYS[2], at, -1)) do
  if line ~= ARGV[index + 3] then return 0 end
end
return 1`;

const SUMMARISE = `${NOW}
local rows = {}
for index = 1, #KEYS, 2 do
  local expires = tonumber(redis.call("HGET", KEYS[index + 1], "expires")) or 0
  rows[#rows + 1] = { redis.call("LINDEX", KEYS[index], -1), expires >= now and 1 or 0 }
end
return rows`;

// What the queue knows of the run goes too. Left behind, it would start the run afresh at the next approval.
const REMOVE = `redis.call("DEL", KEYS[1], KEYS[2], KEYS[3])
redis.call("SREM", KEYS[4], ARGV[1])
redis.call("ZREM", KEYS[5], ARGV[1])`;

/** Journals as Redis lists. */
export function journalOn(connection: Connection): JournalStore {
  return {
    async acquire(id, owner, ttlMs) {
      return (await connection.script(ACQUIRE, [keysOf(connection, id).lease], [owner, ttlMs])) === 1;
    },
    async release(id, owner) {
      await connection.script(RELEASE, [keysOf(connection, id).lease], [owner]);
    },
    read: (id) => connection.send((redis) => redis.lrange(keysOf(connection, id).journal, 0, -1)),
    readFrom: (id, start) =>
      connection.send((redis) => redis.lrange(keysOf(connection, id).journal, start, -1)),
    async append(id, owner, at, lines) {
      const { lease, journal, journaled } = keysOf(connection, id);
      return (await connection.script(APPEND, [lease, journal, journaled], [owner, id, at, ...lines])) === 1;
    },
    async isHeld(id) {
      const { journal, lease } = keysOf(connection, id);
      const [row] = await connection.script<[string | null, number][]>(SUMMARISE, [journal, lease]);
      return row?.[1] === 1;
    },
    async list() {
      // A page at a time, so that a long list does not hold Redis up. A scan may give an id twice.
      const found = new Map<string, { id: string; last: string; isHeld: boolean }>();
      let cursor = "0";
      do {
        const [next, ids] = await connection.send((redis) =>
          redis.sscan(indexesOf(connection).journaled, cursor, "COUNT", 200),
        );
        const keys = ids
          .map((id) => keysOf(connection, id))
          .flatMap(({ journal, lease }) => [journal, lease]);
        const rows = await connection.script<[string | null, number][]>(SUMMARISE, keys);
        for (const [index, id] of ids.entries()) {
          const [last, held] = rows[index] ?? [];
          if (last) found.set(id, { id, last, isHeld: held === 1 });
        }
        cursor = next;
      } while (cursor !== "0");
      return [...found.values()];
    },
    async remove(id) {
      const { journal, record, events, journaled, ended } = keysOf(connection, id);
      await connection.script(REMOVE, [journal, record, events, journaled, ended], [id]);
    },
  };
}

/**
 * Journals in Redis, for the `journal` option and for `runs`. It connects at first use, and keeps the process alive
 * until it is closed.
 * @example run(refund, { id, journal: redisJournal("redis://db:6379") })
 */
export function redisJournal(
  address: RedisAddress,
  options: RedisOptions & DurabilityOptions = {},
): JournalStore & { close(): Promise<void> } {
  checkRedis("redisJournal", address, options, { allowDataLoss: is.boolean });
  const connection = new Connection(address, options);
  const journal = journalOn(connection);
  let checked = options.allowDataLoss ? Promise.resolve() : undefined;
  return {
    ...journal,
    async acquire(...lease) {
      checked ??= checkDurability(connection).catch((error) => {
        checked = undefined;
        throw error;
      });
      await checked;
      return journal.acquire(...lease);
    },
    close: () => connection.close(),
  };
}
