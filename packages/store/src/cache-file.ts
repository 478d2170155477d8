import { statSync } from "node:fs";
import { resolve } from "node:path";
import { messageOf } from "@proviso/core";
import { type Connection, codeOf } from "./connection.ts";
import { EXPIRY, EXPIRY_INDEX } from "./database.ts";
import { driver } from "./driver.ts";

/** What is in a cache file. */
export interface CacheStats {
  file: string;
  exists: boolean;
  /** Expired ones included. */
  entries: number;
  expired: number;
  /** Rows that are not cache entries. They are never removed. */
  others: number;
  /** On disk, with the write-ahead log. */
  bytes: number;
}

type Counts = Pick<CacheStats, "entries" | "expired" | "others">;
type Query = Connection["query"];

/** Keyv's namespace, the entry's format and a SHA-256. A file may hold a journal or a program's own keys as well. */
const IS_ENTRY = `key GLOB 'keyv:v[0-9]*:${"[0-9a-f]".repeat(64)}'`;
const IS_EXPIRED = `${IS_ENTRY} AND CASE WHEN json_valid(value) THEN ${EXPIRY} < ? END`;

const field = (name: string) => `CASE WHEN json_valid(value) THEN json_extract(value, '$.value.${name}') END`;

/** Counts a file's entries. It opens the file read-only, where a store would create it and prune it. */
export async function cacheStats(path: string): Promise<CacheStats> {
  const file = resolve(path);
  const found = statSync(file, { throwIfNoEntry: false });
  if (!found) return { file, exists: false, entries: 0, expired: 0, others: 0, bytes: 0 };
  const counts = found.isFile() && (await connected(file, "read", countsIfCache));
  if (!counts) throw notOurs(file);
  return { file, exists: true, ...counts, bytes: sizeOf(file) };
}

/** The entries of a cache that have one label and one model. Times are milliseconds since the epoch. */
export interface CacheGroup {
  /** Null for a step with no label. Both are null for entries from before release 0.3.0. */
  label: string | null;
  model: string | null;
  entries: number;
  expired: number;
  newest: number | null;
  oldest: number | null;
}

/** A file's entries, by label and model. */
export async function cacheGroups(path: string): Promise<CacheStats & { groups: CacheGroup[] }> {
  const stats = await cacheStats(path);
  const sql = `SELECT ${field("label")} AS label, ${field("model")} AS model, count(*) AS entries,
    count(*) FILTER (WHERE ${IS_EXPIRED}) AS expired, max(${field("storedAt")}) AS newest, min(${field("storedAt")}) AS oldest
    FROM keyv WHERE ${IS_ENTRY} GROUP BY 1, 2 ORDER BY label IS NULL, 1, 2`;
  const read = (query: Query) => query<CacheGroup>(sql, Date.now());
  return { ...stats, groups: stats.exists ? await connected(stats.file, "read", read) : [] };
}

/** Removes entries and gives their space back. The file stays, since other processes may have it open. */
export async function removeEntries(
  path: string,
  which: "expired" | "all" | { label: string },
): Promise<CacheStats & { removed: number }> {
  const before = await cacheStats(path);
  // With nothing to remove, a cache is still shrunk. A file that holds only other rows, such as a journal, is not.
  if (!before.exists || (before.entries === 0 && before.others > 0)) return { ...before, removed: 0 };
  const after = await connected(before.file, "write", async (query) => {
    if (which === "all") await query(`DELETE FROM keyv WHERE ${IS_ENTRY}`);
    else if (which === "expired") await query(`DELETE FROM keyv WHERE ${IS_EXPIRED}`, Date.now());
    else await query(`DELETE FROM keyv WHERE ${IS_ENTRY} AND ${field("label")} = ?`, which.label);
    const [changes] = await query<{ count: number }>("SELECT changes() AS count");
    // The entries are gone either way. Space that cannot be given back now is used by later ones.
    for (const tidy of ["VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"]) await query(tidy).catch(() => {});
    return { ...(await countsIn(query)), removed: changes?.count ?? 0 };
  });
  return { ...before, ...after, bytes: sizeOf(before.file) };
}

/** Undefined for a database that shows no sign of Proviso: neither the store's index nor an entry. */
async function countsIfCache(query: Query): Promise<Counts | undefined> {
  const columns = await query("SELECT 1 FROM pragma_table_info('keyv') WHERE name IN ('key', 'value')");
  if (columns.length < 2) return undefined;
  const counts = await countsIn(query);
  const indexes = await query("SELECT 1 FROM sqlite_master WHERE name = ?", EXPIRY_INDEX);
  return indexes.length > 0 || counts.entries > 0 ? counts : undefined;
}

async function countsIn(query: Query): Promise<Counts> {
  const [counts] = await query<Counts>(
    `SELECT count(*) FILTER (WHERE ${IS_ENTRY}) AS entries, count(*) FILTER (WHERE ${IS_EXPIRED}) AS expired,
       count(*) FILTER (WHERE NOT ${IS_ENTRY}) AS others FROM keyv`,
    Date.now(),
  );
  return counts as Counts;
}

function sizeOf(file: string): number {
  return statSync(file).size + (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size ?? 0);
}

/** Uses a file through a connection of its own, which creates nothing in it. */
export async function connected<T>(
  file: string,
  mode: "read" | "write",
  use: (query: Query) => Promise<T>,
  kind = "cache",
): Promise<T> {
  const { open } = driver();
  try {
    const { query, close } = await open(file, mode);
    return await use(query).finally(close);
  } catch (cause) {
    if (codeOf(cause) === "SQLITE_NOTADB") throw notOurs(file, kind);
    throw new Error(`Could not ${mode} ${file}: ${messageOf(cause)}`, { cause });
  }
}

function notOurs(file: string, kind = "cache"): Error {
  return new Error(`${file} is not a Proviso ${kind}, and was left as it is.`);
}
