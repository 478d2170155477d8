import type { PendingCall } from "../base/errors.ts";
import { given } from "../base/options.ts";
import type { Deciding } from "../conversation/decisions.ts";
import type { DecisionFact } from "../conversation/state.ts";
import { type Entry, pendingCall } from "./entries.ts";

/** What people have said of a run's calls, oldest first. */
export function decisionsOfRun(entries: readonly Entry[]) {
  const calls = new Map<number, PendingCall>();
  return entries.flatMap((entry) => {
    if (entry.type === "begin") calls.set(entry.op, pendingCall(entry.op, entry.name, undefined));
    const call = "op" in entry ? calls.get(entry.op) : undefined;
    if (!call) return [];
    if (entry.type === "wait" || entry.type === "intent")
      calls.set(entry.op, { ...call, arguments: entry.arguments });
    const decidedAt = new Date(entry.time);
    const of = (decision: DecisionFact["decision"], more: Deciding) => [
      { call, decision, ...given(more), decidedAt },
    ];
    if (entry.type === "decision")
      return of(entry.approved ? "approved" : "denied", { by: entry.by, reason: entry.reason });
    return entry.type === "settlement"
      ? of(entry.tookEffect ? "took_effect" : "no_effect", { by: entry.by })
      : [];
  });
}
