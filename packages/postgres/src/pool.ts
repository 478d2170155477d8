import { isRecord, misconfigured, peerError } from "@proviso/core";

/** The part of a `pg.Pool` that Proviso uses. It is described by shape, so that types do not need the package. */
export interface PostgresPool {
  query(text: string, values?: unknown[]): Promise<{ rows: unknown[] }>;
}

/** A pool as the journal uses it. */
export interface OpenPool extends PostgresPool {
  /** Ends the connections that Proviso opened. */
  end(): Promise<void>;
}

/** Throws unless this is a URL or a pool. A URL is never printed, as it may hold a password. */
export function checkSource(source: unknown): void {
  if (typeof source === "string" && /^postgres(ql)?:\/\//.test(source)) return;
  if (!isRecord(source) || typeof source.query !== "function")
    throw misconfigured("postgresJournal: give it a pg.Pool, or a postgres:// URL.");
  if ("connectionParameters" in source) {
    throw misconfigured(
      "postgresJournal: give it a pg.Pool, not a client. On a client it would join your transactions, and a rollback would make it forget a write.",
    );
  }
}

/** A pool of Proviso's own, which does not keep the process alive. */
export async function openPool(url: string, timeoutMs: number): Promise<OpenPool> {
  const Pool = await loadPool();
  const pool = new Pool({
    connectionString: url,
    allowExitOnIdle: true,
    keepAlive: true,
    connectionTimeoutMillis: timeoutMs,
    // A connection that has gone silent is then dropped, and not handed out again.
    query_timeout: timeoutMs,
  });
  // An idle connection that breaks is replaced, and would otherwise end the process.
  return pool.on("error", () => {});
}

/** The class `pg.Pool`. The package is an optional peer, so it is loaded at first use. */
export async function loadPool() {
  let cause: unknown;
  try {
    // A bundler may put an empty module in the place of an optional peer that is missing.
    const { Pool } = (await import("pg")).default;
    if (typeof Pool === "function") return Pool;
  } catch (error) {
    cause = error;
  }
  throw peerError(
    "pg",
    cause,
    "proviso/postgres needs the package pg, which could not be loaded. Run: npm install pg",
  );
}
