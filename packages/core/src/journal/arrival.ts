import { type Context, ContextKey } from "../context/context.ts";
import { type Basis, type Operation, TIMERS } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { JOBS } from "../context/jobs.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { ownedBy } from "../settings/caller.ts";
import type { EntryOf } from "./entries.ts";
import { comparerWithoutBasis } from "./release-0.1-entries.ts";

/**
 * The tenant of the run's caller. If work inside the run is done for a different tenant, its keys include that tenant.
 */
export const RUN_TENANT = new ContextKey<{ tenant: string | undefined }>("tenant of a durable run");

/** The program's request to perform an operation, with all that a replay needs to match it to a journal entry. */
export interface Arrival {
  operation: Operation<unknown>;
  key: string;
  within: number | undefined;
  lane: string;
  /** The timers of the `timeout` calls around the operation. */
  timers: readonly object[];
  /** For an operation of a step, a digest of each part of its key. */
  basis(): Basis | undefined;
  /** For an operation of a step, its differences from an entry of release 0.1. */
  differencesWithoutBasis?(begin: EntryOf<"begin">): string[] | undefined;
  /** Called for each `effect` entry of the matched operation, when the replay reaches that entry. */
  onEffect(actor: Writer): void;
}

export function arrivalOf(
  operation: Operation<unknown>,
  context: Context,
  within: number | undefined,
  onEffect: Arrival["onEffect"],
): Arrival {
  const { kind, name, step } = operation;
  const { caller } = context.settings;
  let basis: Basis | undefined;
  return {
    operation,
    key: keyOf({ within, kind, name }, operation.identity(), context),
    within,
    lane: laneOf(context),
    timers: TIMERS.get(context) ?? [],
    onEffect,
    basis: () => (basis ??= step && { ...step.basis(), caller: caller?.identity.slice(0, 16) }),
    differencesWithoutBasis:
      step && comparerWithoutBasis(step, (begin, identity) => keyOf(begin, identity, context)),
  };
}

export function keyOf(
  { within, kind, name }: Pick<EntryOf<"begin">, "within" | "kind" | "name">,
  identity: unknown,
  context: Context,
): string {
  const { caller } = context.settings;
  const own = RUN_TENANT.get(context);
  const tenant = own && caller?.tenant !== own.tenant && caller?.tenant;
  return fingerprint(ownedBy(caller, [within, kind, name, identity, ...(tenant ? [tenant] : [])]));
}

/** The lane of some work: its index in each enclosing `parallel` or `each`, outermost first, such as "2/0/". */
export function laneOf(context: Context): string {
  return (JOBS.get(context) ?? []).map(({ index }) => `${index}/`).join("");
}

/** Whether two lanes are the same job, or one is nested in the other. */
export function areRelated(a = "", b = ""): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

/**
 * Whether an arrival is a timer whose work is still running. Nothing waits for such a timer, so it cannot block a
 * replay.
 */
export function isRunningTimer({ operation }: Arrival): boolean {
  return operation.until?.aborted === false;
}

/**
 * Whether an operation is a `timeout`'s timer or a `cache`'s look-up. Adding or removing either leaves the work the
 * same.
 */
export function isWrapper({ kind }: { kind: string }): boolean {
  return kind === "timer" || kind === "cache";
}
