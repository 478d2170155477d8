import { isPending, thenIfAsync } from "../base/maybe-async.ts";
import { ToolError } from "../base/tool-error.ts";
import { checkedCall } from "../contracts/checked-call.ts";
import { type Breach, type Contract, isEnforced } from "../contracts/contract.ts";
import { type Finding, firstBreach } from "../contracts/evaluate.ts";
import { type Captured, captureState } from "../contracts/state-before.ts";
import { failed, type Outcome } from "./outcome.ts";
import { stopFor } from "./result.ts";
import { checkDefaults } from "./take-defaults.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

export function checkPreconditions(call: ToolCall): ReturnType<Phase> {
  const { self } = call.tool;
  // It comes before the preconditions' own last check, which would go by a default that is out of date.
  if (checkedCall()) call.lastChecks.push(checkDefaults);
  const preconditions = call.tool.preconditions.filter(({ asksApproval }) => !asksApproval);
  if (preconditions.length === 0) return undefined;
  const restore = call.protectArguments();
  let areImmediate = true;
  const { waits } = call;
  // Plain calls of synchronous code cannot race, and a wait for the journal or an approval test must not let these.
  call.lastChecks.push(() => {
    if (!areImmediate || call.waits === waits) return undefined;
    return refuseIfBroken(
      firstBreach(preconditions.filter(isEnforced), { self, args: call.args, afterEach: restore }),
      call,
    );
  });
  const afterEach = (contract: Contract, wasImmediate: boolean) => {
    restore();
    areImmediate &&= wasImmediate || !isEnforced(contract);
  };
  return refuseIfBroken(firstBreach(preconditions, { self, args: call.args, afterEach }), call);
}

/** Lets each `ensureChange` see the state that the body starts from. */
export function captureStateBefore(call: ToolCall): ReturnType<Phase> {
  const { postconditions, tool } = call;
  if (!postconditions.some(({ form }) => form === "ensureChange")) return undefined;
  const keep = (captured: Captured) => {
    if (captured.breach) return refusal(captured.breach, call);
    call.postconditions = captured.postconditions;
    return undefined;
  };
  const captured = captureState(postconditions, {
    self: tool.self,
    args: call.args,
    afterEach: call.protectArguments(),
  });
  return thenIfAsync(captured, keep);
}

function refuseIfBroken(found: Finding, call: ToolCall): ReturnType<Phase> {
  return isPending(found)
    ? found.then((later) => refuseIfBroken(later, call))
    : found && refusal(found, call);
}

function refusal(breach: Breach, { context, tool, name }: ToolCall): Outcome {
  const { message, cause, isUnchecked } = breach;
  // A rule that could not be checked says nothing of the next run, even for a read.
  context.emit({
    type: "call_refused",
    by: isUnchecked ? "guard" : "precondition",
    effect: tool.options.effect,
  });
  const text = isUnchecked
    ? `${name} did not run. ${message}`
    : `Precondition failed, so ${name} did not run: ${message}`;
  return failed(text, {
    breach,
    ...(cause instanceof ToolError && cause.fatal && { stop: stopFor(tool, cause) }),
  });
}
