import { Halt, type PendingCall } from "../base/errors.ts";

/**
 * A call that waits for approval is `approved` or `denied`. A call in doubt is settled as `took_effect` or `no_effect`.
 */
export type DecisionKind = "approved" | "denied" | "took_effect" | "no_effect";

/** A person's decision on a call. */
export interface CallDecision {
  decision: DecisionKind;
  /** Who decided, such as a user's id. It is stored with the decision. */
  by?: string;
  /** With a denial, what the model is told. */
  reason?: string;
  /** With `took_effect`, the result of the call, serialised by `pack`. */
  result?: string;
}

/** A decision that has been stored. */
export interface PastDecision extends Omit<CallDecision, "result"> {
  call: PendingCall;
  decidedAt: Date;
}

const WORDS: Record<DecisionKind, string> = {
  approved: "approved",
  denied: "denied",
  took_effect: "settled as done",
  no_effect: "settled as not done",
};

export function isSettlement(decision: DecisionKind): boolean {
  return decision === "took_effect" || decision === "no_effect";
}

/** Finds the waiting call that a decision is about. `callId` may be left out if only one call is waiting. */
export function callToDecide(
  waiting: readonly PendingCall[],
  callId: string | undefined,
): PendingCall | undefined {
  const [call, ...others] = waiting.filter(({ id }) => (callId ?? id) === id);
  return others.length === 0 ? call : undefined;
}

/**
 * Handles a decision for which `callToDecide` found no call. If it repeats an earlier decision, as after a double
 * click, this gives the decided call. Otherwise it throws.
 * @param subject The run or conversation, as errors name it, such as `run "a"`.
 */
export function repeatedDecision(
  subject: string,
  { callId, decision }: { callId: string | undefined; decision: DecisionKind },
  waiting: readonly PendingCall[],
  decided: readonly PastDecision[],
): PendingCall {
  const earlier = decided.findLast(
    (each) => each.call.id === callId && isSettlement(each.decision) === isSettlement(decision),
  );
  if (earlier?.decision === decision) return earlier.call;
  if (earlier) {
    const who = earlier.by ? ` by ${earlier.by}` : "";
    throw new Halt(
      "already_decided",
      `${callId} of ${subject} was already ${WORDS[earlier.decision]}${who}, and that stands.`,
    );
  }
  const state = isSettlement(decision) ? "in doubt" : "waiting for approval";
  const names = waiting.map(({ id, name }) => `${id} (${name})`).join(", ");
  // A model may use one id for two calls, so a decision by the model's id could reach a call that was never shown.
  const isModels = callId !== undefined && waiting.some((call) => call.callId === callId);
  const hint = isModels ? " Pass a pending call's id, and not its callId, which is the model's." : "";
  throw new Halt(
    "not_found",
    names
      ? `Name one of the calls of ${subject} that are ${state}: ${names}.${hint}`
      : `${subject.charAt(0).toUpperCase()}${subject.slice(1)} has no call ${state}.`,
  );
}
