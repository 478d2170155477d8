import { toolset } from "@proviso/core";
import { unmarked } from "../long-integers.ts";
import { askClient } from "./ask-client.ts";
import { ClientRun } from "./client-run.ts";
import { offeredTools, toMcpResult } from "./offered-tool.ts";
import type { ServeOptions } from "./options.ts";
import { loadServerSdk, type Server, type ServerSdk } from "./sdk.ts";

/** Tools that are ready to be served, on any transport and in any revision. */
export interface Service {
  sdk: ServerSdk;
  /** @param wayOn What the client is told that it can do, if its run stops. */
  newRun(wayOn?: string): ClientRun;
  /** @param departure Gives a signal that fires when the client who is there now has gone. */
  newServer(run: ClientRun, departure: () => AbortSignal): Server;
}

export async function service(
  sources: object | readonly object[],
  { name = "proviso", version = "0.0.0", instructions, approve }: ServeOptions,
): Promise<Service> {
  const shared = toolset(sources);
  const offered = offeredTools(shared);
  const listings = [...offered.values()].map(({ listing }) => listing);
  const sdk = await loadServerSdk();

  function newServer(run: ClientRun, departure: () => AbortSignal): Server {
    const server = sdk.newServer(
      { name, version, instructions },
      {
        list: async () => listings,
        async call(tool, args, asked) {
          const asking = approve === "client" ? askClient(server, tool, asked, departure()) : { approve };
          const options = { signal: asked.signal, approve: asking.approve };
          const result = await run.during(run.call(tool, unmarked(args, exactArgument), options));
          return asking.question ?? toMcpResult(result, offered.get(tool));
        },
      },
    );
    return server;
  }
  return {
    sdk,
    newServer,
    newRun: (wayOn = "Connect again to go on.") => new ClientRun(toolset(shared), wayOn),
  };
}

/** Digits that a number would lose are passed as text, which a string or a bigint takes exactly. */
function exactArgument(digits: string): string | number {
  return String(Number(digits)) === digits ? Number(digits) : digits;
}
