import { deepStrictEqual, ok } from "node:assert";
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { sql } from "../../../postgres/test/postgres-server.ts";
import { TABLES } from "./accounts.ts";

const CENTS = 10;
const PATHS = ["/run", "/mcp", "/direct"] as const;

/** How much to send, and to what. Each account can pay for three fifths of its requests. */
export interface Load {
  processes: number;
  accounts: number;
  requests: number;
  /** With `"local"`, each process keeps its locks to itself. */
  locks: "shared" | "local";
}

export interface Findings {
  paid: number;
  overdrawnAccounts: number;
  /** Pairs of refunds that were under way at one moment. */
  overlaps: { sameAccount: number; otherAccounts: number };
  /** From killing a lock's holder to the next refund on its account. */
  stallMs: number;
  seconds: number;
}

interface Server {
  child: ChildProcess;
  url: string;
}

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

/** Sends all the refunds at once. One process holds a lock meanwhile, and is killed. */
export async function refundAtOnce(database: string, load: Load): Promise<Findings> {
  const affordable = Math.floor((load.requests / load.accounts) * 0.6);
  await sql(database, TABLES);
  await sql(database, "INSERT INTO accounts SELECT generate_series(0, $1::int - 1), $2", [
    load.accounts,
    affordable * CENTS,
  ]);
  const children: ChildProcess[] = [];
  try {
    const servers: Server[] = [];
    // One at a time, so that the first reads the service's types for all.
    for (let count = 0; count < load.processes; count++) {
      const child = fork(path("server.ts"), [database, load.locks], {
        execArgv: ["--import", "tsx"],
        cwd: path("../../../.."),
      });
      children.push(child);
      const exit = once(child, "exit").then(() => Promise.reject(new Error("A server did not start.")));
      const [{ port }] = await Promise.race([once(child, "message"), exit]);
      servers.push({ child, url: `http://127.0.0.1:${port}` });
    }
    const started = performance.now();
    const killedAt = await send(servers, load);
    return {
      ...(await findings(database, affordable, killedAt)),
      seconds: (performance.now() - started) / 1000,
    };
  } finally {
    for (const child of children) child.kill("SIGKILL");
  }
}

/** Gives the time of the kill. */
async function send(servers: Server[], { requests, accounts }: Load): Promise<Date> {
  const [victim, survivor] = servers as [Server, Server];
  fetch(`${victim.url}/hang?account=0`).catch(() => {});
  await once(victim.child, "message");
  let answers = 0;
  let killedAt = new Date(Number.NaN);
  const cutOff = new AbortController();
  await Promise.all(
    Array.from({ length: requests }, async (_, at) => {
      const turn = Math.floor(at / accounts);
      const server = servers[turn % servers.length] as Server;
      const ask = ({ url }: Server, signal?: AbortSignal) =>
        refund(url, PATHS[turn % PATHS.length] as string, at % accounts, signal);
      // A client whose server has died asks another.
      const answer = () =>
        server === victim ? ask(server, cutOff.signal).catch(() => ask(survivor)) : ask(server);
      let text = await answer();
      for (let tries = 1; text.includes("lost its lock") && tries < 5; tries++) text = await answer();
      ok(text === "(no result)" || text.includes("Too little is left."), text);
      if (++answers !== Math.ceil(requests / 4)) return;
      killedAt = new Date();
      victim.child.kill("SIGKILL");
      cutOff.abort();
    }),
  );
  return killedAt;
}

async function refund(url: string, route: string, account: number, signal?: AbortSignal): Promise<string> {
  if (route !== "/mcp")
    return (await fetch(`${url}${route}?account=${account}&cents=${CENTS}`, { signal })).text();
  const client = new Client({ name: "load", version: "1" });
  const options = { timeout: 200_000, signal: signal && AbortSignal.any([signal]) };
  try {
    await client.connect(new StreamableHTTPClientTransport(new URL(url + route)), options);
    const { content } = await client.callTool(
      { name: "refund", arguments: { account, cents: CENTS } },
      undefined,
      options,
    );
    return (content as { text: string }[])[0]?.text ?? "(no result)";
  } finally {
    await client.close();
  }
}

async function findings(
  database: string,
  affordable: number,
  killedAt: Date,
): Promise<Omit<Findings, "seconds">> {
  const [row] = await sql(
    database,
    `WITH pairs AS (SELECT a.account = b.account AS same FROM refunds a JOIN refunds b
       ON a.ctid < b.ctid AND a.checked < b.paid AND b.checked < a.paid)
     SELECT (SELECT count(*) FROM refunds)::int AS paid,
       (SELECT count(*) FROM accounts WHERE balance < 0)::int AS overdrawn,
       (SELECT count(*) FROM accounts WHERE balance <> $1 - (SELECT coalesce(sum(cents), 0) FROM refunds WHERE account = id))::int AS unbalanced,
       (SELECT count(*) FROM pairs WHERE same)::int AS same,
       (SELECT count(*) FROM pairs WHERE NOT same)::int AS others,
       (SELECT min(paid) FROM refunds WHERE account = 0) AS first`,
    [affordable * CENTS],
  );
  const { paid, overdrawn, unbalanced, same, others, first } = Object(row);
  deepStrictEqual(unbalanced, 0);
  return {
    paid,
    overdrawnAccounts: overdrawn,
    overlaps: { sameAccount: same, otherAccounts: others },
    stallMs: first - killedAt.getTime(),
  };
}
