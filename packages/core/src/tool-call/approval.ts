import { stopIfAborted } from "../base/abort.ts";
import { callbackFailure } from "../base/errors.ts";
import { isThenable } from "../base/type-guards.ts";
import { decide } from "../guards/approval.ts";
import { followsUntrusted } from "../guards/permission.ts";
import { toJson } from "../schema/to-json.ts";
import type { ApprovalRequest } from "../settings/approver.ts";
import { failed, type Outcome } from "./outcome.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Asks a person, if the call needs that. */
export function getApproval(call: ToolCall): ReturnType<Phase> {
  const askIf = (why: Why) => why && ask(call, why);
  const why = approvalNeeded(call);
  return why instanceof Promise ? why.then(askIf) : askIf(why);
}

type Why = ApprovalRequest["why"] | undefined;

/** Why a call needs approval, if it does. */
export function approvalNeeded(call: ToolCall): Why | Promise<Why> {
  const { tool, context, journal } = call;
  const decideBy = (toolAsks: unknown): Why => {
    const followsOutside = tool.options.effect !== "read" && followsUntrusted(context);
    if (toolAsks) return "tool";
    return followsOutside ? "untrusted" : journal?.isDecided ? "tool" : undefined;
  };
  const answer = toolAsksForApproval(call);
  return answer instanceof Promise ? answer.then(decideBy) : decideBy(answer);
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
    const answer = options.approval.apply(self, call.args);
    if (isThenable(answer)) return Promise.resolve(answer).catch(fail).finally(restore);
    restore();
    return answer;
  } catch (error) {
    return fail(error);
  }
}

async function ask(call: ToolCall, why: ApprovalRequest["why"]): Promise<Outcome | undefined> {
  const { id, name, timer } = call;
  // A person's time is not the tool's, and holds up no other call.
  timer.stop();
  call.release();
  stopIfAborted(timer.signal);
  const request = { id, name, arguments: toJson(call.input), why, signal: timer.signal };
  const { approved, reason } = await decide(request, call.context, call.journal);
  timer.start();
  call.wasApproved = approved;
  if (approved) return undefined;
  return failed(`${name} was not approved, so it did not run.${reason ? ` The reason: ${reason}` : ""}`, {
    own: reason,
  });
}
