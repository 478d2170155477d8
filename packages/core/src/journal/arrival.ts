import { type Context, ContextKey } from "../context/context.ts";
import { type Basis, type Operation, TIMERS } from "../context/durable.ts";
import type { Writer } from "../context/events.ts";
import { JOBS } from "../context/jobs.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { ownedBy } from "../settings/caller.ts";
import type { EntryOf } from "./entries.ts";

/** The tenant of the run's caller. The keys of work that it does for a caller of another tenant have that tenant too. */
export const RUN_TENANT = new ContextKey<{ tenant: string | undefined }>("tenant of a durable run");

/** A part of the program that has come to an operation. */
export interface Arrival {
  operation: Operation<unknown>;
  key: string;
  within: number | undefined;
  lane: string;
  /** The timers that it is inside of. */
  timers: readonly object[];
  /** What its key is made of, if it is a step's. */
  basis(): Basis | undefined;
  /** Whether it is the request of an entry that has no basis, but for another model or added tools. */
  wasKeyed(begin: EntryOf<"begin">): boolean;
  /** Told of the effects that an ended operation had, each in its own turn. */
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
  const compared = new Map<number, boolean>();
  let basis: Basis | undefined;
  return {
    operation,
    key: keyOf({ within, kind, name }, operation.identity(), context),
    within,
    lane: laneOf(context),
    timers: TIMERS.get(context) ?? [],
    onEffect,
    basis: () => (basis ??= step && { ...step.basis(), caller: caller?.identity.slice(0, 16) }),
    wasKeyed(begin) {
      const search = () => {
        for (const identity of step?.formerIdentities() ?? [])
          if (keyOf(begin, identity, context) === begin.key) return true;
        return false;
      };
      if (!compared.has(begin.op)) compared.set(begin.op, search());
      return !!compared.get(begin.op);
    },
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

/** Where work is among the jobs around it, as journals write that. */
export function laneOf(context: Context): string {
  return (JOBS.get(context) ?? []).map(({ index }) => `${index}/`).join("");
}

/** Whether two lanes are one job, or one is a part of the other. */
export function areRelated(a = "", b = ""): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

/** A timer holds nothing up while its work goes on. */
export function isPatient({ operation }: Arrival): boolean {
  return operation.until?.aborted === false;
}

/** A timeout's timer, or a cache's look-up. Work is the same with it or without. */
export function isWrapper({ kind }: { kind: string }): boolean {
  return kind === "timer" || kind === "cache";
}
