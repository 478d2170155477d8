import { type RunResult, run, step } from "proviso";
import { anthropic } from "proviso/anthropic";
import type { Agent } from "../contender.ts";
import { type Endpoint, MODEL } from "../endpoint.ts";

/** Written by `service-source.ts` when the benchmark's project is built. */
export const SERVICE = new URL("../service.js", import.meta.url).href;

/** The model, and the decorated service with the count of the contracts that it has checked. */
export async function setUp(endpoint: Endpoint) {
  const { Service } = await import(SERVICE);
  const service: { checks: number } = new Service(endpoint);
  return { service, model: anthropic(MODEL, endpoint.connection) };
}

/** Proviso with its defaults. A job fails unless each of its calls was traced, and passed both contracts. */
export async function createAgent(endpoint: Endpoint): Promise<Agent> {
  const { service, model } = await setUp(endpoint);
  const tools = [service];
  let calls = 0;
  return async (prompt, turns) => {
    const result = await run(step(prompt, { tools, maxTurns: turns }), { model });
    calls += turns - 1;
    return checkedValue(result, turns, service.checks, calls);
  };
}

/** @param calls All that the service has finished. Jobs that are still going have added to its `checks` too. */
export function checkedValue(
  result: RunResult<string>,
  turns: number,
  checks: number,
  calls: number,
): string {
  if (!result.ok) throw result.error;
  const traced = result.trace.events.filter((event) => event.type === "tool_end" && event.ok).length;
  if (traced !== turns - 1) throw new Error(`${traced} of ${turns - 1} calls were traced.`);
  if (checks < 2 * calls) throw new Error(`${calls} calls checked ${checks} contracts.`);
  return result.value;
}
