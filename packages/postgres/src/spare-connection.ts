import { isRecord } from "@proviso/core";
import type { Pool, PoolClient } from "pg";
import { loadPool, type OpenPool, type PostgresPool } from "./pool.ts";

/** Longer than the second between two renewals of a lease, so that those do not each connect. */
const IDLE_MS = 2000;

/**
 * The application's pool, with one more connection for when all of its own are taken. Say that each is in a transaction
 * which calls a locked method. None comes back until its method has the lock, and taking a lock needs a connection.
 * Anything but a `pg.Pool` is used as it is, since it does not say how to connect.
 */
export function withSpareConnection(pool: PostgresPool, timeoutMs: number): OpenPool {
  let spare: Promise<Pool> | undefined;
  return {
    async query(text, values) {
      if (!isPgPool(pool) || pool.ending || hasRoom(pool)) return pool.query(text, values);
      spare ??= spareFor(pool, timeoutMs);
      // Both are asked, so a busy pool still does its share, and does it all if the server allows no more connections.
      const client = await firstOf([pool.connect(), spare.then((each) => each.connect())]);
      return queryOnce(client, text, values);
    },
    async end() {
      await (await spare?.catch(() => undefined))?.end();
    },
  };
}

function isPgPool(pool: PostgresPool): pool is Pool {
  const { options, Client, waitingCount } = Object(pool);
  return isRecord(options) && typeof Client === "function" && typeof waitingCount === "number";
}

/** Whether a query would get a connection without waiting for one to be given back. */
function hasRoom({ options, totalCount, idleCount, waitingCount }: Pool): boolean {
  return totalCount - idleCount + waitingCount < options.max;
}

/** A pool of one connection, which is made as the application's are. It does not keep the process alive. */
async function spareFor(pool: Pool, timeoutMs: number): Promise<Pool> {
  const spare = new (await loadPool())({
    ...pool.options,
    // pg hides the password from a spread.
    password: pool.options.password,
    Client: Object(pool).Client,
    min: 0,
    max: 1,
    idleTimeoutMillis: IDLE_MS,
    allowExitOnIdle: true,
    connectionTimeoutMillis: timeoutMs,
    // A connection that has gone silent is then dropped, and not handed out again.
    query_timeout: timeoutMs,
  });
  // Applications set a connection up in this event, as with SET ROLE.
  spare.on("connect", (client) => pool.emit("connect", client));
  // An idle connection that breaks is replaced, and would otherwise end the process.
  return spare.on("error", () => {});
}

/** The connection that comes first. Later ones are given back. If none comes, it fails as the first request did. */
async function firstOf(requests: Promise<PoolClient>[]): Promise<PoolClient> {
  const first = await Promise.any(requests).catch(({ errors }: AggregateError) => Promise.reject(errors[0]));
  for (const request of requests)
    request.then((client) => client === first || client.release()).catch(() => {});
  return first;
}

/** Sends a statement, and gives the connection back. As in `pool.query`, one that failed is not used again. */
async function queryOnce(client: PoolClient, text: string, values?: unknown[]) {
  // A connection that breaks rejects the query. It also emits an error, which would end the process if nobody listened.
  const ignore = () => {};
  client.on("error", ignore);
  let hasFailed = true;
  try {
    const result = await client.query(text, values);
    hasFailed = false;
    return result;
  } finally {
    client.release(hasFailed);
    client.off("error", ignore);
  }
}
