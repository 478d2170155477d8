import { Halt } from "../base/errors.ts";
import { checkOption, is } from "../base/options.ts";

/**
 * Ends the run for a person to take over. Call it from a function, a tool or a check. Nothing retries it or falls
 * back from it, and the result's `handoff` has the reason and the data.
 */
export function handoff(reason: string, data?: unknown): never {
  checkOption("handoff", "the reason", reason, is.text);
  throw new Halt("handoff", `Handed off: ${reason}`, { handoff: { reason, data } });
}
