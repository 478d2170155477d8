import { messageOf } from "@proviso/core";
import { type Connection, type Driver, whileBusy } from "./connection.ts";

/** The part of `node:sqlite` that is used. */
interface NodeSqlite {
  DatabaseSync: new (
    file: string,
    options: { readOnly: boolean },
  ) => { prepare(sql: string): Statement; close(): void };
}

interface Statement {
  all(...parameters: unknown[]): unknown[];
}

/** The table as `@keyv/sqlite` makes it, so that either driver can use a file that the other wrote. */
const KEYV_TABLE = "CREATE TABLE IF NOT EXISTS keyv(key VARCHAR(255) PRIMARY KEY, value TEXT )";

/** The names of SQLite's result codes, by number. */
const CODES = (
  "OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL CANTOPEN " +
  "PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB"
).split(" ");

/** SQLite through `node:sqlite`, which Node 22.13, Bun and Deno have. */
export function builtInDriver(nodeSqlite: unknown): Driver {
  const { DatabaseSync } = nodeSqlite as NodeSqlite;

  async function open(file: string, mode: "read" | "write"): Promise<Connection> {
    const database = named(() => new DatabaseSync(file, { readOnly: mode === "read" }));
    const statements = new Map<string, (parameters: unknown[]) => unknown[]>();
    const execute = (sql: string, parameters: unknown[]) => {
      const statement = statements.get(sql) ?? prepared(database, sql);
      statements.set(sql, statement);
      return statement(parameters);
    };
    return {
      // SQLite's own busy timeout would stop the event loop while it waited.
      query: <Row>(sql: string, ...parameters: unknown[]) =>
        whileBusy(() => named(() => execute(sql, parameters) as Row[])),
      close: async () => database.close(),
    };
  }

  return {
    open,
    async openKeyv(file) {
      const { query, close } = await open(file, "write");
      await query(KEYV_TABLE).catch((error) => close().then(() => Promise.reject(error)));
      return {
        query,
        close,
        get: async (key) =>
          (await query<{ value: string }>("SELECT value FROM keyv WHERE key = ?", key))[0]?.value,
        set: (key, value) =>
          query("INSERT INTO keyv VALUES (?1, ?2) ON CONFLICT (key) DO UPDATE SET value = ?2", key, value),
        delete: async (key) => (await query("DELETE FROM keyv WHERE key = ? RETURNING key", key)).length > 0,
        clear: async () => void (await query("DELETE FROM keyv WHERE key LIKE 'keyv:%'")),
      };
    },
  };
}

/** Early versions of `node:sqlite` cannot bind a numbered parameter such as `?1`, and all bind a number as a float. */
function prepared(database: { prepare(sql: string): Statement }, sql: string) {
  const positions: number[] = [];
  const plain = sql.replace(/'[^']*'|\?(\d*)/g, (text, number?: string) => {
    if (number === undefined) return text;
    positions.push(number ? Number(number) - 1 : Math.max(-1, ...positions) + 1);
    return "?";
  });
  const statement = database.prepare(plain);
  const exact = (value: unknown) => (Number.isSafeInteger(value) ? BigInt(value as number) : value);
  return (parameters: unknown[]) => statement.all(...positions.map((at) => exact(parameters[at])));
}

/** Gives a failure the code and message that the native driver gives it. */
function named<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    // The higher bytes say which kind of that failure it is.
    const name = CODES[Object(cause).errcode & 0xff];
    if (!name || name === "OK") throw cause;
    const code = `SQLITE_${name}`;
    throw Object.assign(new Error(`${code}: ${messageOf(cause)}`, { cause }), { code });
  }
}
