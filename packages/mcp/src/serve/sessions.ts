import { randomUUID } from "node:crypto";
import type { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/server";
import { type Member, Roster } from "./roster.ts";
import type { Service } from "./service.ts";
import { asAuthInfo, type Visitor } from "./visitor.ts";
import { Refusal } from "./web.ts";

/** Answers the HTTP requests of some revisions. A request's signal fires when its response has closed. */
export interface Endpoint {
  answer(request: Request, parsedBody: unknown, visitor: Visitor): Promise<Response>;
  close(): Promise<void>;
}

interface Session extends Member {
  transport: WebStandardStreamableHTTPServerTransport;
  /** The `key` of the caller who started it. */
  owner: string | undefined;
  openRequests: number;
  /** Aborted when its last open request closes. */
  departure: AbortController;
}

/** Serves the revisions up to 2025-11-25, in which each session counts as one run. */
export function sessions({ sdk, newRun, newServer }: Service, most: number): Endpoint {
  const roster = new Roster<Session>(most);

  async function start(owner: string | undefined): Promise<Session> {
    roster.checkRoom();
    const transport = new sdk.HttpTransport({
      sessionIdGenerator: randomUUID,
      // Only now is room made, so that a request which starts no session ends none.
      onsessioninitialized: (id) => roster.add(id, session),
    });
    transport.onclose = () => roster.delete(transport.sessionId ?? "");
    const run = newRun();
    const server = newServer(run, () => session.departure.signal);
    const session: Session = {
      transport,
      owner,
      openRequests: 0,
      departure: new AbortController(),
      isIdle: () => session.openRequests + run.pending.size === 0,
      close: () => server.close(),
    };
    await server.connect(transport);
    return session;
  }

  return {
    async answer(request, parsedBody, visitor) {
      const owner = visitor.caller?.key;
      const id = request.headers.get("mcp-session-id");
      const session = id === null ? await start(owner) : roster.get(id);
      // Someone else is not told that the session exists.
      if (!session || session.owner !== owner)
        throw new Refusal(404, "This session has ended. Start a new one.");
      if (session.openRequests++ === 0) session.departure = new AbortController();
      const leave = () => --session.openRequests === 0 && session.departure.abort();
      if (request.signal.aborted) leave();
      else request.signal.addEventListener("abort", leave);
      return session.transport.handleRequest(request, { parsedBody, authInfo: asAuthInfo(visitor) });
    },
    close: () => roster.close(),
  };
}
