import { messageOf } from "@proviso/core";
import { codeOf, type Database } from "./database.ts";

const FORMAT = "1";
const NOT_ALLOWED = "42501";
/** Postgres's codes for a row of its catalogue, a schema or a table that exists already. */
const DUPLICATE = /^(23505|42P06|42P07)$/;
/** Any number that is Proviso's alone. It is the bytes of the name. */
const CREATION_LOCK = "31650995157037935";

/** The journal's tables in one schema, which are made at the first write. */
export class Tables {
  /** A row for each id that has lines or a lease. Appends and takeovers both change it, so they take turns. */
  readonly runs: string;
  readonly entries: string;
  readonly #format: string;
  readonly #quoted: string;
  #areThere = false;
  #creating: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly schema: string,
  ) {
    // Names are given in full, since a pooler does not keep a session's search path.
    this.#quoted = `"${schema.replaceAll('"', '""')}"`;
    this.runs = `${this.#quoted}.journal_runs`;
    this.entries = `${this.#quoted}.journal_entries`;
    this.#format = `${this.#quoted}.journal_format`;
  }

  /** Looking does not make them. It throws for tables of a later format. */
  async exist(): Promise<boolean> {
    if (this.#areThere) return true;
    if (!(await this.#has("to_regclass", this.#format))) return false;
    const [row] = await this.database.query<{ version: string }>(`SELECT version::text FROM ${this.#format}`);
    if (row && row.version !== FORMAT)
      throw new Error(
        `The tables in the schema ${this.#quoted} have format ${row.version}. Upgrade Proviso to use them.`,
      );
    this.#areThere = true;
    return true;
  }

  async create(): Promise<void> {
    if (this.#areThere) return;
    this.#creating ??= this.#createIfMissing().finally(() => {
      this.#creating = undefined;
    });
    await this.#creating;
  }

  async #createIfMissing(isAgain = false): Promise<void> {
    if (await this.exist()) return;
    // Even with IF NOT EXISTS, making a schema needs a right that the owner of an existing one may lack.
    const hasSchema = await this.#has("to_regnamespace", this.#quoted);
    // Statements that are sent together are one transaction. Without the lock, two processes would collide.
    const statements = `SELECT pg_advisory_xact_lock(${CREATION_LOCK});
      ${hasSchema ? "" : `CREATE SCHEMA IF NOT EXISTS ${this.#quoted};`}
      CREATE TABLE IF NOT EXISTS ${this.runs} (
        run text COLLATE "C" PRIMARY KEY, id text NOT NULL, length integer NOT NULL DEFAULT 0, owner text, expires timestamptz);
      CREATE TABLE IF NOT EXISTS ${this.entries} (
        run text COLLATE "C", position integer, line text NOT NULL, PRIMARY KEY (run, position));
      CREATE TABLE IF NOT EXISTS ${this.#format} (version integer PRIMARY KEY);
      INSERT INTO ${this.#format} VALUES (${FORMAT}) ON CONFLICT DO NOTHING`;
    try {
      await this.database.query(statements);
    } catch (error) {
      const code = codeOf(Object(error).cause);
      // A session that has waited for the lock may still remember that they were missing, until its transaction ends.
      if (DUPLICATE.test(code) && !isAgain) return this.#createIfMissing(true);
      if (code !== NOT_ALLOWED) throw error;
      throw new Error(
        `${messageOf(error)}. This role may not make the journal's tables in the schema "${this.schema}". Call the journal's createTables() once as a role that may, and grant this one the use of them.`,
        { cause: error },
      );
    }
    this.#areThere = true;
  }

  async #has(finder: "to_regclass" | "to_regnamespace", name: string): Promise<boolean> {
    return (await this.database.query(`SELECT 1 WHERE ${finder}($1) IS NOT NULL`, [name])).length > 0;
  }
}
