import type { Server } from "@modelcontextprotocol/server";
import { fingerprint } from "@proviso/core";
import { CLIENT_ID_HEADER } from "../client-id.ts";
import type { ClientRun } from "./client-run.ts";
import { type Member, Roster } from "./roster.ts";
import type { ServerSdk } from "./sdk.ts";
import type { Service } from "./service.ts";
import type { Endpoint } from "./sessions.ts";
import { asAuthInfo } from "./visitor.ts";

/** The latest time that a Date can hold. */
const NEVER = 8.64e15;

/**
 * Serves revision 2026-07-28, which has no sessions. One client's calls count as one run for `windowMs` from the first,
 * and then a new run begins.
 */
export function stateless(
  { newRun, newServer }: Service,
  { createMcpHandler }: NonNullable<ServerSdk["current"]>,
  most: number,
  windowMs: number,
): Endpoint {
  const roster = new Roster<Member & { run: ClientRun }>(most);
  const runs = new WeakMap<Request, ClientRun>();
  const open = () =>
    createMcpHandler(
      ({ requestInfo }) => {
        const request = requestInfo as Request;
        return newServer(runs.get(request) ?? newRun(), () => request.signal) as Server;
      },
      // Only a stream has keep-alives, without which a proxy or a client would cut a long call off.
      { legacy: "reject", responseMode: "sse" },
    );
  let handler = open();

  function runOf(key: string): ClientRun {
    const known = roster.get(key);
    if (known) return known.run;
    roster.checkRoom();
    const expiresAt = Math.min(Date.now() + windowMs, NEVER);
    const run = newRun(`Try again after ${new Date(expiresAt).toISOString()}.`);
    roster.add(key, { run, expiresAt, isIdle: () => run.pending.size === 0 });
    return run;
  }

  return {
    answer(request, parsedBody, visitor) {
      const options = { parsedBody, authInfo: asAuthInfo(visitor) };
      // Only a call is worth a place, or forgetting another client for.
      if (Object(parsedBody).method !== "tools/call") return handler.fetch(request, options);
      const run = runOf(visitor.caller?.key ?? keyOf(request, parsedBody));
      runs.set(request, run);
      return run.during(handler.fetch(request, options));
    },
    async close() {
      // As with sessions, what is under way ends, and a later request is still answered.
      const old = handler;
      handler = open();
      await Promise.all([old.close(), roster.close()]);
    },
  };
}

/** With no caller, all that a request shows of who sent it. Proviso's own client keeps its id when its token is renewed. */
function keyOf({ headers }: Request, body: unknown): string {
  const info = Object(body).params?._meta?.["io.modelcontextprotocol/clientInfo"];
  const [id, authorization, cookie] = [CLIENT_ID_HEADER, "authorization", "cookie"].map((name) =>
    headers.get(name),
  );
  return `client ${fingerprint(id ? [id] : [authorization, cookie, String(info?.name), String(info?.version)])}`;
}
