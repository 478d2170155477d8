import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type JournalStore, messageOf } from "@proviso/core";
import { connected } from "./cache-file.ts";
import type { Connection } from "./connection.ts";
import { adviceIfUnwritable, connect } from "./database.ts";
import { holderOf, isDead } from "./lease-holder.ts";

const TABLES = [
  "CREATE TABLE IF NOT EXISTS journal_entries (run TEXT NOT NULL, position INTEGER NOT NULL, line TEXT NOT NULL, PRIMARY KEY (run, position))",
  "CREATE TABLE IF NOT EXISTS journal_leases (run TEXT PRIMARY KEY, owner TEXT NOT NULL, expires INTEGER NOT NULL)",
];

const connections = new Map<string, Promise<Connection>>();

async function open(file: string): Promise<Connection> {
  // A write's intent must outlast a power cut, which a cache's setting does not promise.
  const sqlite = await connect(file, "FULL");
  for (const table of TABLES) await sqlite.query(table);
  return sqlite;
}

async function hasJournal(file: string): Promise<boolean> {
  const sql = "SELECT 1 FROM sqlite_master WHERE name = 'journal_entries'";
  return existsSync(file) && (await connected(file, "read", (query) => query(sql), "journal")).length > 0;
}

/** Journals in the SQLite file at `path`. Each change is one statement, so processes can share the file. */
export function sqliteJournal(path: string): JournalStore {
  const file = resolve(path);

  async function query<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    try {
      const connection = connections.get(file) ?? open(file);
      connections.set(file, connection);
      const sqlite = await connection.catch((error) => {
        connections.delete(file);
        throw error;
      });
      return await sqlite.query(sql, ...values);
    } catch (cause) {
      throw new Error(`Could not use ${file}: ${messageOf(cause)}${adviceIfUnwritable(cause, "journal")}`, {
        cause,
      });
    }
  }
  /** Looking at a journal that is not there does not make one, nor add tables to some other database. */
  const look = async <Row>(sql: string, ...values: unknown[]) =>
    connections.has(file) || (await hasJournal(file)) ? query<Row>(sql, ...values) : [];

  return {
    async acquire(id, owner, ttlMs) {
      const holder = holderOf(owner);
      const take = async (from: string) => {
        const now = Date.now();
        const sql = `INSERT INTO journal_leases VALUES (?1, ?2, ?3)
          ON CONFLICT (run) DO UPDATE SET owner = ?2, expires = ?3 WHERE owner = ?4 OR expires < ?5 RETURNING run`;
        return (await query(sql, id, holder, now + ttlMs, from, now)).length > 0;
      };
      if (await take(holder)) return true;
      const [held] = await query<{ owner: string }>("SELECT owner FROM journal_leases WHERE run = ?", id);
      return !!held && isDead(held.owner) && take(held.owner);
    },
    async release(id, owner) {
      await query("DELETE FROM journal_leases WHERE run = ? AND owner = ?", id, holderOf(owner));
    },
    async read(id) {
      const rows = await look<{ line: string }>(
        "SELECT line FROM journal_entries WHERE run = ? ORDER BY position",
        id,
      );
      return rows.map(({ line }) => line);
    },
    async readFrom(id, start) {
      const from = start < 0 ? "(SELECT max(position) + 1 FROM journal_entries WHERE run = ?1) + ?2" : "?2";
      const sql = `SELECT line FROM journal_entries WHERE run = ?1 AND position >= ${from} ORDER BY position`;
      return (await look<{ line: string }>(sql, id, start)).map(({ line }) => line);
    },
    async append(id, owner, at, lines) {
      const sql = `INSERT INTO journal_entries SELECT ?1, ?3 + key, value FROM json_each(?4)
        WHERE EXISTS (SELECT 1 FROM journal_leases WHERE run = ?1 AND owner = ?2)
        AND (SELECT coalesce(max(position) + 1, 0) FROM journal_entries WHERE run = ?1) = ?3 RETURNING position`;
      return (await query(sql, id, holderOf(owner), at, JSON.stringify(lines))).length === lines.length;
    },
    async isHeld(id) {
      const sql = "SELECT owner FROM journal_leases WHERE run = ? AND expires >= ?";
      return (await look<{ owner: string }>(sql, id, Date.now())).some(({ owner }) => !isDead(owner));
    },
    async list() {
      const rows = await look<{ id: string; last: string; owner: string | null }>(
        `SELECT entry.run AS id, entry.line AS last, max(entry.position), lease.owner FROM journal_entries entry
        LEFT JOIN journal_leases lease ON lease.run = entry.run AND lease.expires >= ? GROUP BY entry.run`,
        Date.now(),
      );
      return rows.map(({ id, last, owner }) => ({ id, last, isHeld: owner !== null && !isDead(owner) }));
    },
    async remove(id) {
      await query("DELETE FROM journal_entries WHERE run = ?", id);
    },
  };
}
