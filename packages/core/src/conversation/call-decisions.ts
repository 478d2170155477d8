import type { PendingCall } from "../base/errors.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import {
  type CallDecision,
  callToDecide,
  type DecisionKind,
  isSettlement,
  type PastDecision,
  repeatedDecision,
} from "../storage/decisions.ts";
import type { ConversationLog } from "./conversation-log.ts";
import { type Fact, type OpenCall, pendingAmong } from "./state.ts";

/** The calls that this kind of decision can apply to: calls in doubt for a settlement, and waiting calls otherwise. */
function waitingFor(decision: DecisionKind, { state }: ConversationLog): PendingCall[] {
  return pendingAmong(state.calls).filter(({ inDoubt }) => !!inDoubt === isSettlement(decision));
}

/** The open call that a decision is about. `callId` may be left out if only one call could be meant. */
export function awaitedCall(
  log: ConversationLog,
  callId: string | undefined,
  { decision }: CallDecision,
): OpenCall | undefined {
  const call = callToDecide(waitingFor(decision, log), callId);
  return log.state.calls.find(({ id }) => id === call?.id);
}

/**
 * Stores a decision for the next request to act on, and gives the call as the person saw it. Repeating it changes
 * nothing.
 */
export async function decideCall(
  log: ConversationLog,
  callId: string | undefined,
  said: CallDecision,
): Promise<PendingCall> {
  const { decision, by, reason, result } = said;
  const open = awaitedCall(log, callId, said);
  if (!open) {
    const decided = decisionsIn(await log.facts());
    return repeatedDecision(
      `conversation "${log.id}"`,
      { callId, decision },
      waitingFor(decision, log),
      decided,
    );
  }
  const [{ inDoubt: _, ...call }] = pendingAmong([open]) as [PendingCall];
  // The call is already approved, and waits only for the kill switch. A second approval would let a second call run.
  if (open.isStopped && decision === "approved") return call;
  const changes: Record<DecisionKind, Partial<OpenCall>> = {
    approved: { approved: [...(open.approved ?? []), fingerprint(open.asked)] },
    denied: { denial: { reason }, isStopped: undefined },
    took_effect: { settlement: { result: result as string } },
    no_effect: { wasSettled: true },
  };
  const due: OpenCall = { ...open, status: "due", ...changes[decision] };
  const calls = log.state.calls.map((each) => (each === open ? due : each));
  await log.save({ calls }, [{ type: "decision", call, decision, by, reason, time: Date.now() }]);
  return call;
}

export function decisionsIn(facts: readonly Fact[]): PastDecision[] {
  return facts
    .filter((fact) => fact.type === "decision")
    .map(({ type: _, time, ...decision }) => ({ ...decision, decidedAt: new Date(time) }));
}
