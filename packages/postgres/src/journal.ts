import {
  checkOptions,
  type Duration,
  is,
  type JournalStore,
  MAX_TIMER_MS,
  milliseconds,
  type Rule,
  sha256,
} from "@proviso/core";
import { Database } from "./database.ts";
import { checkSource, type PostgresPool } from "./pool.ts";
import { Tables } from "./tables.ts";

/** Where in the database journals are kept, and how long to wait for it. */
export interface PostgresOptions {
  /** The schema that holds the tables, so that applications can share a database. Default: `"proviso"`. */
  schema?: string;
  /** How long a statement may wait for Postgres, reconnecting included. Default: 30 seconds. */
  timeout?: Duration;
}

/** Journals in Postgres. Made by {@link postgresJournal}. */
export interface PostgresJournal extends JournalStore {
  /** Makes the schema and tables now, as in a migration. Otherwise the first run makes them. */
  createTables(): Promise<void>;
  /** Ends the connections that it opened. A pool that it was given stays open. */
  close(): Promise<void>;
}

/** Postgres would cut a longer name short, and so take two schemas for one. */
const isSchemaName: Rule = [
  "a name of at most 63 bytes",
  (value) => typeof value === "string" && /^[^\0]+$/.test(value) && Buffer.byteLength(value) <= 63,
];

/** An index refuses keys of a few thousand bytes. */
const LONGEST_KEY = 500;

/** An id as Postgres can hold it. Its text has no NUL, and would take any two halves of surrogate pairs for one. */
const escaped = (id: string) => JSON.stringify(id).slice(1, -1);

function keyOf(id: string): string {
  const text = escaped(id);
  // No escaped id has a backslash before a hash sign.
  return text.length <= LONGEST_KEY ? text : `\\#${sha256(text)}`;
}

/**
 * Journals in Postgres, for the `journal` option and for `runs`. It takes your `pg.Pool`, or opens one from a URL at
 * first use. It works behind a transaction pooler.
 * @example run(refund, { id, journal: postgresJournal(pool) })
 */
export function postgresJournal(
  poolOrUrl: PostgresPool | string,
  options: PostgresOptions = {},
): PostgresJournal {
  checkSource(poolOrUrl);
  checkOptions("postgresJournal", options, { schema: isSchemaName, timeout: is.duration });
  const database = new Database(poolOrUrl, Math.min(milliseconds(options.timeout ?? "30s"), MAX_TIMER_MS));
  const tables = new Tables(database, options.schema ?? "proviso");
  const { runs, entries } = tables;
  const inTurn = turnsByKey();

  // Every column that is selected is text, which an application's own type parsers leave alone.
  const ifThere = async <Row>(sql: string, ...values: unknown[]) =>
    (await tables.exist()) ? database.query<Row>(sql, values) : [];

  async function acquire(id: string, owner: string, ttlMs: number): Promise<boolean> {
    await tables.create();
    // The database's clock is the only one used. A lease that has lapsed stays its owner's until another takes it.
    const sql = `INSERT INTO ${runs} AS held (run, id, owner, expires)
      VALUES ($1, $2, $3, clock_timestamp() + $4 * interval '1 millisecond')
      ON CONFLICT (run) DO UPDATE SET owner = $3, expires = clock_timestamp() + $4 * interval '1 millisecond'
      WHERE held.owner IS NULL OR held.owner = $3 OR held.expires < clock_timestamp() RETURNING run`;
    return (await database.query(sql, [keyOf(id), escaped(id), owner, ttlMs])).length > 0;
  }

  async function release(id: string, owner: string): Promise<void> {
    const sql = `WITH unused AS (DELETE FROM ${runs} WHERE run = $1 AND owner = $2 AND length = 0)
      UPDATE ${runs} SET owner = NULL, expires = NULL WHERE run = $1 AND owner = $2 AND length > 0`;
    await ifThere(sql, keyOf(id), owner);
  }

  async function append(id: string, owner: string, at: number, lines: readonly string[]): Promise<boolean> {
    const values = [keyOf(id), owner, at, lines];
    // A write's intent must outlast a crash of the server, even where commits are set not to wait for the disk.
    const sql = `WITH grown AS (
        UPDATE ${runs} SET length = length + cardinality($4::text[]) WHERE run = $1 AND owner = $2 AND length = $3 RETURNING run
      ), added AS (
        INSERT INTO ${entries} SELECT run, $3 + place - 1, line FROM grown, unnest($4::text[]) WITH ORDINALITY AS given (line, place)
      )
      SELECT CASE current_setting('synchronous_commit') WHEN 'off' THEN set_config('synchronous_commit', 'on', true) END FROM grown`;
    if ((await ifThere(sql, ...values)).length > 0) return true;
    // If the lines are there already, this is the same append sent again, after its answer was lost.
    const isThere = `SELECT run FROM ${runs} WHERE run = $1 AND owner = $2 AND length = $3::integer + cardinality($4::text[])
      AND ARRAY(SELECT line FROM ${entries} WHERE run = $1 AND position >= $3 ORDER BY position) = $4`;
    return (await ifThere(isThere, ...values)).length > 0;
  }

  return {
    acquire: (id, owner, ttlMs) => inTurn(`${owner} ${id}`, () => acquire(id, owner, ttlMs)),
    release: (id, owner) => inTurn(`${owner} ${id}`, () => release(id, owner)),
    append,
    async read(id) {
      const sql = `SELECT line FROM ${entries} WHERE run = $1 ORDER BY position`;
      return (await ifThere<{ line: string }>(sql, keyOf(id))).map(({ line }) => line);
    },
    async readFrom(id, start) {
      const from = start < 0 ? `(SELECT length FROM ${runs} WHERE run = $1) + $2` : "$2";
      const sql = `SELECT line FROM ${entries} WHERE run = $1 AND position >= ${from} ORDER BY position`;
      return (await ifThere<{ line: string }>(sql, keyOf(id), start)).map(({ line }) => line);
    },
    async isHeld(id) {
      const sql = `SELECT 1 FROM ${runs} WHERE run = $1 AND expires >= clock_timestamp()`;
      return (await ifThere(sql, keyOf(id))).length > 0;
    },
    async list() {
      const rows = await ifThere<{ id: string; line: string; held: string | null }>(
        `SELECT id, line, (expires >= clock_timestamp())::text AS held
        FROM ${runs} listed JOIN ${entries} entry ON entry.run = listed.run AND position = length - 1`,
      );
      return rows.map(({ id, line, held }) => ({
        id: JSON.parse(`"${id}"`),
        last: line,
        isHeld: held === "true",
      }));
    },
    async remove(id) {
      const sql = `WITH free AS (DELETE FROM ${runs} WHERE run = $1 AND owner IS NULL),
        held AS (UPDATE ${runs} SET length = 0 WHERE run = $1 AND owner IS NOT NULL)
        DELETE FROM ${entries} WHERE run = $1`;
      await ifThere(sql, keyOf(id));
    },
    createTables: () => tables.create(),
    close: () => database.close(),
  };
}

/** On a pool, a renewal could land after the release that followed it, and keep others out for a whole lease. */
function turnsByKey() {
  const last = new Map<string, Promise<unknown>>();
  return <T>(key: string, work: () => Promise<T>): Promise<T> => {
    const turn = (last.get(key) ?? Promise.resolve()).then(work, work);
    const forget = () => last.get(key) === turn && last.delete(key);
    last.set(key, turn);
    turn.then(forget, forget);
    return turn;
  };
}
