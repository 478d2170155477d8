import { run, step } from "proviso";
import { anthropic } from "proviso/anthropic";
import type { User } from "../catalogue.ts";
import type { Agent } from "../contender.ts";
import { type Endpoint, MODEL } from "../endpoint.ts";
import { checkedValue } from "./proviso.ts";

/** Written by `service-source.ts` when the benchmark's project is built. */
const SERVICE = new URL("../user-service.js", import.meta.url).href;

/** Proviso as a server uses it: each job has a new instance of the service, a new caller, and that user bound. */
export async function createAgent(endpoint: Endpoint): Promise<Agent> {
  const { Service } = await import(SERVICE);
  const model = anthropic(MODEL, endpoint.connection);
  let jobs = 0;
  return async (prompt, turns) => {
    const user: User = { id: `user-${++jobs}`, tenant: "acme", roles: ["support"] };
    const service: { checks: number } = new Service(endpoint);
    const call = step(prompt, { tools: [service], maxTurns: turns });
    const result = await run(call, { model, caller: user, bind: { user } });
    return checkedValue(result, turns, service.checks, turns - 1);
  };
}
