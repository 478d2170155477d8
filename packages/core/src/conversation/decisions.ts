import { Halt, type PendingCall } from "../base/errors.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { ConversationLog } from "./log.ts";
import { type DecisionFact, type Fact, type OpenCall, pendingAmong } from "./state.ts";

/** Who decided, and why. */
export interface Deciding {
  /** Who it was, such as a user's id. It is kept with the decision. */
  by?: string;
  /** With a denial, what the model is told. */
  reason?: string;
}

/** What a person says of a call. A `result` is packed. */
export interface Ruling extends Deciding {
  decision: DecisionFact["decision"];
  result?: string;
}

const WORDS = {
  approved: "approved",
  denied: "denied",
  took_effect: "settled as done",
  no_effect: "settled as not done",
};

/** The open call that a ruling is about. `callId` may be left out if there is only one that it could be. */
export function awaitedCall(
  log: ConversationLog,
  callId: string | undefined,
  { decision }: Ruling,
): OpenCall | undefined {
  const status = isSettlement(decision) ? "in_doubt" : "waiting";
  const [call, ...others] = log.state.calls.filter(
    (each) => each.status === status && (callId ?? each.id) === each.id,
  );
  return others.length === 0 ? call : undefined;
}

/** Stores a ruling, for the next request to act on. A repeat changes nothing. Gives the call as it was shown. */
export async function rule(
  log: ConversationLog,
  callId: string | undefined,
  ruling: Ruling,
): Promise<PendingCall> {
  const { decision, by, reason, result } = ruling;
  const open = awaitedCall(log, callId, ruling);
  if (!open) return earlierRuling(log, callId, ruling);
  const [{ inDoubt: _, ...call }] = pendingAmong([open]) as [PendingCall];
  const changes: Record<Ruling["decision"], Partial<OpenCall>> = {
    approved: { approved: [...(open.approved ?? []), fingerprint(open.asked)] },
    denied: { denial: { reason } },
    took_effect: { settlement: { result: result as string } },
    no_effect: {},
  };
  const due: OpenCall = { ...open, status: "due", ...changes[decision] };
  const calls = log.state.calls.map((each) => (each === open ? due : each));
  await log.save({ calls }, [{ type: "decision", call, decision, by, reason, time: Date.now() }]);
  return call;
}

export function decisionsIn(facts: readonly Fact[]): DecisionFact[] {
  return facts.filter((fact) => fact.type === "decision");
}

async function earlierRuling(
  log: ConversationLog,
  callId: string | undefined,
  { decision }: Ruling,
): Promise<PendingCall> {
  const subject = `conversation "${log.id}"`;
  const earlier = decisionsIn(await log.facts()).findLast(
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
  const candidates = pendingAmong(log.state.calls).filter(
    ({ inDoubt }) => !!inDoubt === isSettlement(decision),
  );
  const names = candidates.map(({ id, name }) => `${id} (${name})`).join(", ");
  // A model may use one id twice, and a call that waits again keeps it, so a second click could decide on other arguments.
  const isModels = callId !== undefined && candidates.some((call) => call.callId === callId);
  const hint = isModels ? " Pass a pending call's id, and not its callId, which is the model's." : "";
  throw new Halt(
    "not_found",
    names
      ? `Name one of the calls of ${subject} that are ${state}: ${names}.${hint}`
      : `Conversation "${log.id}" has no call ${state}.`,
  );
}

export function isSettlement(decision: Ruling["decision"]): boolean {
  return decision === "took_effect" || decision === "no_effect";
}
