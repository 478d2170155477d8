import type { PendingCall, StopReason } from "./errors.ts";
import { given } from "./options.ts";
import { isRecord } from "./type-guards.ts";

const modelsParts = new WeakMap<object, unknown>();

/** Notes which of a call's arguments the server supplied. An approver may see those, but a browser must not. */
export function withServersPart(args: unknown, names: readonly string[]): unknown {
  if (isRecord(args) && names.length > 0)
    modelsParts.set(args, Object.fromEntries(Object.entries(args).filter(([name]) => !names.includes(name))));
  return args;
}

/** A call's arguments, without those that the server supplied. */
export function modelsPartOf(args: unknown): unknown {
  return (isRecord(args) && modelsParts.get(args)) || args;
}

/** What an end user may see of the calls that a run is left waiting with. */
export function publicCalls({
  pending,
  stopReason,
}: {
  pending: readonly PendingCall[];
  stopReason: StopReason;
}): PendingCall[] {
  return pending.map(({ id, name, arguments: args, callId, inDoubt }) => ({
    id,
    name,
    // A run's call in doubt comes from its journal, and may be a task, whose input no model gave.
    arguments: stopReason === "in_doubt" && !inDoubt ? {} : modelsPartOf(args),
    ...given({ callId, inDoubt }),
  }));
}
