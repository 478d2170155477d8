// `server.ts <database> <shared|local>`: one process of a server that refunds through runs, MCP and direct calls.
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import pg from "pg";
import { ContractViolation, configure, run, step } from "proviso";
import { mcpHandler } from "proviso/mcp";
import { postgresJournal } from "proviso/postgres";
import { scriptedModel } from "proviso/testing";
import { Accounts } from "./accounts.ts";

const [connectionString, locks] = process.argv.slice(2);
const pool = new pg.Pool({ connectionString, max: 10 });
// All the requests come at once, so on a busy machine the last may wait long.
configure({
  locks: locks === "shared" ? postgresJournal(connectionString as string) : undefined,
  limits: { maxLockWaitMs: 180_000 },
});
const mcp = await mcpHandler(new Accounts(pool));

/** Gives what the caller is told. */
async function handle(path: string, account: number, cents: number): Promise<unknown> {
  const accounts = new Accounts(pool);
  if (path === "/hang") return accounts.hang(account);
  if (path === "/direct") {
    return accounts.refund(account, cents).then(
      () => "(no result)",
      (error) => (error instanceof ContractViolation ? error.message : Promise.reject(error)),
    );
  }
  const model = scriptedModel([{ toolCalls: [{ name: "refund", arguments: { account, cents } }] }, "Done."]);
  const { error, trace } = await run(step("Refund.", { tools: [accounts] }), { model });
  return error?.message ?? trace.events.find((event) => event.type === "tool_end")?.text;
}

// A connection that is closed for being idle could take a request with it.
const server = createServer({ keepAliveTimeout: 300_000, headersTimeout: 300_000 }, (request, response) => {
  const { pathname, searchParams } = new URL(request.url ?? "", "http://127.0.0.1");
  if (pathname === "/mcp") return void mcp(request, response);
  handle(pathname, Number(searchParams.get("account")), Number(searchParams.get("cents")))
    .catch(String)
    .then((text) => response.end(text));
});
server.listen({ port: 0, host: "127.0.0.1", backlog: 2048 }, () =>
  process.send?.({ port: (server.address() as AddressInfo).port }),
);
process.on("disconnect", () => process.exit());
