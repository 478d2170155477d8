import { callbackFailure } from "../base/errors.ts";
import { type MaybeAsync, thenIfAsync } from "../base/maybe-async.ts";
import { withServersPart } from "../base/public-calls.ts";
import { isThenable } from "../base/type-guards.ts";
import type { Breach } from "../contracts/contract.ts";
import { firstBreach, takeFinding } from "../contracts/evaluate.ts";
import { isGroundedPredicate } from "../contracts/grounded.ts";
import { decide } from "../guards/decide.ts";
import { followsUntrusted } from "../guards/write-refusal.ts";
import { toJson } from "../schema/to-json.ts";
import type { ApprovalRequest } from "../settings/approver.ts";
import { failed, type Outcome } from "./outcome.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Asks a person, if the call needs that. */
export function getApproval(call: ToolCall): ReturnType<Phase> {
  return thenIfAsync(approvalNeeded(call), (need) => need && ask(call, need));
}

type Need = Pick<ApprovalRequest, "why" | "reason" | "ungrounded">;

/** Why a call needs approval, if it does. The person is told of every concern, since one answer settles them all. */
export function approvalNeeded(call: ToolCall): MaybeAsync<Need | undefined> {
  const { tool, context, journal } = call;
  const { effect, afterUntrusted } = tool.options;
  return thenIfAsync(breachesToApprove(call), (breaches) =>
    thenIfAsync(toolAsksForApproval(call), (toolAsks): Need | undefined => {
      const found = takeFinding();
      if (toolAsks || breaches.length > 0) return needOf(breaches, toolAsks ? found : undefined);
      const isOwnRule = afterUntrusted === "approve" && context.session.hasReadUntrusted;
      if (isOwnRule || (effect !== "read" && followsUntrusted(context))) return { why: "untrusted" };
      return journal?.isDecided ? { why: "tool" } : undefined;
    }),
  );
}

/** @param found What `grounded` found in the tool's own test. */
function needOf(breaches: readonly Breach[], found: Breach["finding"]): Need {
  const findings = [...breaches.map(({ finding }) => finding), found].flatMap((each) => each ?? []);
  const reasons = [
    ...breaches.flatMap(({ finding, message }) => (finding ? [] : message)),
    ...findings.map(({ text }) => text),
  ];
  const concern = reasons.length > 0 && { reason: reasons.join(" ") };
  return findings.length > 0
    ? { why: "untrusted", ...concern, ungrounded: findings.flatMap(({ ungrounded }) => ungrounded) }
    : { why: "tool", ...concern };
}

/** The preconditions with `onViolation: "approve"` that do not hold. */
function breachesToApprove(call: ToolCall, from = 0): MaybeAsync<Breach[]> {
  const { preconditions, self } = call.tool;
  const at = preconditions.findIndex(({ asksApproval }, index) => asksApproval && index >= from);
  if (at < 0) return [];
  const found = firstBreach(preconditions.slice(at, at + 1), {
    self,
    args: call.args,
    afterEach: call.protectArguments(),
  });
  return thenIfAsync(found, (breach) =>
    thenIfAsync(breachesToApprove(call, at + 1), (rest) => (breach ? [breach, ...rest] : rest)),
  );
}

/** A phase that is gone through again after an approval, since the world may have changed while the person thought. */
export function ifApproved(phase: Phase): Phase {
  return (call) => (call.wasApproved ? phase(call) : undefined);
}

function toolAsksForApproval(call: ToolCall): unknown {
  const { options, self, origin } = call.tool;
  if (typeof options.approval !== "function") return options.approval;
  const restore = call.protectArguments();
  const fail = (error: unknown) => {
    throw callbackFailure(`The approval test of ${origin}`, error);
  };
  try {
    takeFinding();
    const answer = options.approval.apply(self, call.args);
    // Read as it is written, it would ask about every call but those that it is there to catch.
    if (isGroundedPredicate(options.approval)) return !answer;
    if (isThenable(answer)) return Promise.resolve(answer).catch(fail).finally(restore);
    restore();
    return answer;
  } catch (error) {
    return fail(error);
  }
}

async function ask(call: ToolCall, need: Need): Promise<Outcome | undefined> {
  const { id, name, timer } = call;
  // A person's time is not the tool's, and holds up no other call.
  timer.stop();
  call.release();
  timer.stopIfAborted();
  const args = withServersPart(toJson(call.input), Object.keys(call.tool.bound));
  const request = { id, name, arguments: args, ...need, signal: timer.signal };
  const { approved, reason } = await decide(request, call.context, call.journal);
  timer.start();
  call.wasApproved = approved;
  if (approved) return undefined;
  return failed(`${name} was not approved, so it did not run.${reason ? ` The reason: ${reason}` : ""}`, {
    own: reason,
  });
}
