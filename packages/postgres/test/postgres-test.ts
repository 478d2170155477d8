import pg from "pg";
import { afterAll, onTestFinished } from "vitest";
import { hasPostgres, PostgresServer } from "./postgres-server.ts";

/**
 * A Postgres for the tests of one file, which starts when it is first asked for and goes when they end. Guard those
 * tests with `hasPostgres`.
 */
export function sharedPostgres(): () => Promise<PostgresServer> {
  if (!hasPostgres) process.stderr.write("Some tests are skipped, as PostgreSQL is not installed.\n");
  let starting: Promise<PostgresServer> | undefined;
  afterAll(async () => (await starting)?.remove());
  return () => (starting ??= PostgresServer.start());
}

/** A pool such as an application has. It ends with the test. */
export function appPool(url: string, options: pg.PoolConfig = {}): pg.Pool {
  const pool = new pg.Pool({ connectionString: url, ...options }).on("error", () => {});
  onTestFinished(() => pool.end());
  return pool;
}
