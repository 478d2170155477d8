import { Halt, type PendingCall } from "../base/errors.ts";

/** What a person says of a stored call: one of the first two if it waits for approval, and of the others if it is in doubt. */
export type DecisionKind = "approved" | "denied" | "took_effect" | "no_effect";

/** A person's decision on a call. */
export interface CallDecision {
  decision: DecisionKind;
  /** Who it was, such as a user's id. It is kept with the decision. */
  by?: string;
  /** With a denial, what the model is told. */
  reason?: string;
  /** With `took_effect`, what the call gave, packed. */
  result?: string;
}

/** A decision that a store has. */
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

/** The call that a decision is about, among those that wait for one of its sort. If only one does, it needs no id. */
export function callToDecide(
  waiting: readonly PendingCall[],
  callId: string | undefined,
): PendingCall | undefined {
  const [call, ...others] = waiting.filter(({ id }) => (callId ?? id) === id);
  return others.length === 0 ? call : undefined;
}

/**
 * Answers a decision for which `callToDecide` found no call. A repeat of an earlier decision gives that call, and any
 * other throws.
 * @param subject What has the calls, such as `run "a"`.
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
