import type { Bench } from "../probe.ts";
import { measure as measureTurn } from "./turn.ts";

/** A turn in a server's request. The bare loop has nothing to set up for a user, so it is the same loop. */
export function measure(bench: Bench, turns: number): Promise<number> {
  const load = bench.contender === "proviso" ? () => import("../contenders/proviso-request.ts") : bench.load;
  return measureTurn({ ...bench, load }, turns);
}
