import { type Bound, checkIsBound, checkOption, given, isToolSources, Toolset } from "@proviso/core";
import { unmarked } from "../long-integers.ts";
import { askClient } from "./ask-client.ts";
import { ClientRun } from "./client-run.ts";
import { logFailure } from "./log.ts";
import { type OfferedTool, offeredTools, toMcpResult } from "./offered-tool.ts";
import type { ServeOptions } from "./options.ts";
import { type Asked, loadServerSdk, type Server, type ServerSdk } from "./sdk.ts";
import { type Visitor, visitorIn } from "./visitor.ts";

/** Tools that are ready to be served, on any transport and in any revision. */
export interface Service {
  sdk: ServerSdk;
  /** @param wayOn What the client is told that it can do, if its run stops. */
  newRun(wayOn?: string): ClientRun;
  /** @param departure Gives a signal that fires when the client who is there now has gone. */
  newServer(run: ClientRun, departure: () => AbortSignal): Server;
}

/** @param usual Who sends the requests that do not say. Without it, what is bound is not known until a request comes. */
export async function service(
  tools: object | readonly object[],
  { name = "proviso", version = "0.0.0", instructions, approve, locks }: ServeOptions,
  usual: Visitor | undefined,
): Promise<Service> {
  const sources: readonly object[] = Array.isArray(tools) ? tools : [tools];
  checkOption("MCP", "the tools to serve", sources, isToolSources);

  // Specs depend on which names are bound, and not on their values, so they hold nothing of any one caller's.
  const offers = new Map<string, Map<string, OfferedTool>>();
  function offeredUnder(bind: Bound | undefined): Map<string, OfferedTool> {
    const names = JSON.stringify(Object.keys(bind ?? {}).sort());
    let offered = offers.get(names);
    if (!offered) {
      const gathered = Toolset.gather(sources, bind);
      for (const tool of gathered.values()) checkIsBound(tool);
      offered = offeredTools(gathered);
      offers.set(names, offered);
    }
    return offered;
  }
  if (usual) offeredUnder(usual.bind);
  const sdk = await loadServerSdk();
  const visitorOf = ({ authInfo }: Asked) => visitorIn(authInfo) ?? usual ?? {};

  function newServer(run: ClientRun, departure: () => AbortSignal): Server {
    async function list(asked: Asked) {
      return [...offeredUnder(visitorOf(asked).bind).values()].map(({ listing }) => listing);
    }
    async function call(tool: string, args: unknown, asked: Asked) {
      const { caller, bind } = visitorOf(asked);
      const offered = offeredUnder(bind).get(tool);
      const asking = approve === "client" ? askClient(server, tool, asked, departure()) : { approve };
      const options = {
        ...given({ approve: asking.approve, caller: caller?.value, bind, locks }),
        signal: asked.signal,
      };
      const result = await run.during(run.call(tool, unmarked(args, exactArgument), options));
      return asking.question ?? toMcpResult(result, offered);
    }
    const server = sdk.newServer(
      { name, version, instructions },
      { list: (asked) => list(asked).catch(logged), call: (...request) => call(...request).catch(logged) },
    );
    return server;
  }
  return { sdk, newServer, newRun: (wayOn = "Connect again to go on.") => new ClientRun(sources, wayOn) };
}

function logged(error: unknown): never {
  throw new Error(logFailure(error));
}

/** Digits that a number would lose are passed as text, which a string or a bigint takes exactly. */
function exactArgument(digits: string): string | number {
  return String(Number(digits)) === digits ? Number(digits) : digits;
}
