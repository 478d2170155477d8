import { checkOption, given } from "@proviso/core";
import { CLIENT_ID_HEADER } from "../client-id.ts";
import { type HttpServer, isHeaders } from "./options.ts";

type Fetch = (target: string | URL, init?: RequestInit) => Promise<Response>;

/** A `fetch` that adds the program's headers. If they come from a function, a 401 gets one more try with new ones. */
export function withHeaders(
  server: URL,
  headers: HttpServer["headers"],
  clientId: string,
  send: Fetch,
): Fetch {
  async function headersFor(init: RequestInit, renew: boolean): Promise<Headers> {
    const own = typeof headers === "function" ? await headers({ renew }) : (headers ?? {});
    checkOption("connectMcp", "what the headers function gives", own, isHeaders);
    const all = new Headers({ [CLIENT_ID_HEADER]: clientId, ...(given(own) as Record<string, string>) });
    for (const [name, value] of new Headers(init.headers)) all.set(name, value);
    return all;
  }

  return async (target, init = {}) => {
    // The SDK reaches an OAuth server through this too, which must not get the MCP server's secrets.
    if (new URL(target).host !== server.host) return send(target, init);
    const first = await headersFor(init, false);
    const response = await send(target, { ...init, headers: first });
    if (response.status !== 401 || typeof headers !== "function") return response;
    const renewed = await headersFor(init, true);
    if (String([...renewed]) === String([...first])) return response;
    await response.body?.cancel();
    return send(target, { ...init, headers: renewed });
  };
}
