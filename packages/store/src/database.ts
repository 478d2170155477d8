import { closeSync, existsSync, openSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import type { Keyv } from "keyv";
import { type Connection, codeOf, type KeyvConnection, whileBusy } from "./connection.ts";
import { driver } from "./driver.ts";

/** When a row expires, as Keyv writes it. */
export const EXPIRY = "json_extract(value, '$.expires')";
export const EXPIRY_INDEX = "keyv_expiry";

const UNWRITABLE = new Set<unknown>(["EACCES", "EPERM", "EROFS", "SQLITE_CANTOPEN", "SQLITE_READONLY"]);

/** Opens a SQLite file that other processes may be using, and creates it and its folder if need be. */
export async function connect(file: string, synchronous: "NORMAL" | "FULL"): Promise<KeyvConnection> {
  const { openKeyv } = driver();
  await mkdir(dirname(file), { recursive: true });
  createPrivately(file);
  const sqlite = await openKeyv(file);
  await sqlite.query(`PRAGMA synchronous = ${synchronous}`);
  // When processes race to change a new file's journal mode, SQLite fails at once and ignores the busy timeout.
  // The mode is not needed for reading, and a file that cannot be written says so at the first write.
  await whileBusy(() => sqlite.query("PRAGMA journal_mode = WAL")).catch(() => {});
  return sqlite;
}

/**
 * Journals and caches hold tools' arguments and results, so a new file is for its owner alone. SQLite would let everyone
 * read it, but takes an empty file for a new database, and gives `-wal` and `-shm` the mode of that file.
 */
function createPrivately(file: string): void {
  // Closing a descriptor drops every lock that this process has on the file. So a file that exists is not opened, and
  // nothing is awaited, which would let another connection start meanwhile.
  if (!existsSync(file)) closeSync(openSync(file, "a", 0o600));
}

/** Opens a cache's file, and removes what has expired if it can. */
export async function openDatabase(file: string): Promise<Keyv> {
  const [store, keyv] = await Promise.all([connect(file, "NORMAL"), import("keyv")]);
  await pruneExpired(store).catch(() => {});
  return new keyv.Keyv({ store, throwOnErrors: true, serialize: JSON.stringify, deserialize: JSON.parse });
}

/** The end of a message about a place that cannot be written, as the working directory of a container often is. */
export function adviceIfUnwritable(error: unknown, option: "store" | "journal"): string {
  if (!UNWRITABLE.has(codeOf(error))) return "";
  return `. Choose a file that this process can write, with configure({ ${option}: path }).`;
}

/** Keyv drops an expired entry only when it is read. The index spares each start a scan of the whole file. */
async function pruneExpired(sqlite: Connection): Promise<void> {
  await sqlite.query(`CREATE INDEX IF NOT EXISTS ${EXPIRY_INDEX} ON keyv(${EXPIRY})`);
  await sqlite.query(`DELETE FROM keyv WHERE ${EXPIRY} < ?`, Date.now());
}
