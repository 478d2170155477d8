import type { Context } from "../context/context.ts";
import { type Refusal, writeRefusal } from "../guards/write-refusal.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Tool } from "../tools/offer.ts";
import { Bodies } from "./body.ts";
import type { Outcome } from "./outcome.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Refuses a tool that the model was not even shown, before its arguments can tell anything of it. */
export function checkPolicy(call: ToolCall): Outcome | undefined {
  return isForbidden(call.context.settings.policies, call.tool)
    ? call.refuse({ rule: "policy", why: "it is not allowed in this run." })
    : undefined;
}

/** Refuses a call that may not start at this moment. */
export function checkPermission(call: ToolCall): ReturnType<Phase> {
  call.timer.stopIfAborted();
  const refusal = refusalOf(call.tool, call.context);
  const keepWaiting = refusal?.rule === "killSwitch" && call.journal?.keepWaiting;
  return keepWaiting ? waitForSwitch(call, keepWaiting) : refusal && call.refuse(refusal);
}

/** A refusal would use up the call's approval, and the model would go on without the write that a person asked for. */
function waitForSwitch(call: ToolCall, keepWaiting: () => Promise<never>): Promise<never> {
  const { context, name } = call;
  call.timer.stop();
  call.release();
  const message = `${name} has been approved, and waits because an operator has stopped all changes.`;
  context.span.emit({ type: "guard", rule: "killSwitch", message });
  context.emit({ type: "approval_needed" });
  context.emit({ type: "waiting" });
  return keepWaiting();
}

function refusalOf(tool: Tool, context: Context): Refusal | undefined {
  const bodies = context.session.state(Bodies);
  const { effect, maxCalls, idempotent } = tool.options;
  if (maxCalls !== undefined && bodies.starts(tool.spec.name) >= maxCalls)
    return {
      rule: "maxCalls",
      why: `it has had the ${maxCalls} calls that one run allows. Go on without it.`,
    };
  if (context.settings.policies.some(({ killSwitch }) => killSwitch?.state === "all"))
    return { rule: "killSwitch", why: "an operator has stopped all tools." };
  if (tool.options.afterUntrusted === "refuse" && context.session.hasReadUntrusted)
    return {
      rule: "untrusted",
      why: "this run has read text from outside, after which it is not allowed. Tell the user so.",
    };
  if (effect === "read") return undefined;
  const unsettled = bodies.unsettled?.get(tool.self ?? tool.origin);
  // Its effect would land after this call's preconditions had been checked.
  if (unsettled && !(idempotent && unsettled === tool.spec.name))
    return { rule: "unsettled", why: `an earlier call of ${unsettled} has still not finished.` };
  return writeRefusal(context);
}
