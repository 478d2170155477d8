import type { Context } from "../context/context.ts";
import { type Refusal, writeRefusal } from "../guards/permission.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Tool } from "../tools/offer.ts";
import { Bodies } from "./body.ts";
import type { Outcome } from "./outcome.ts";
import type { ToolCall } from "./tool-call.ts";

/** Refuses a tool that the model was not even shown, before its arguments can tell anything of it. */
export function checkPolicy(call: ToolCall): Outcome | undefined {
  return isForbidden(call.context.settings.policies, call.tool)
    ? call.refuse({ rule: "policy", why: "it is not allowed in this run." })
    : undefined;
}

/** Refuses a call that may not start at this moment. */
export function checkPermission(call: ToolCall): Outcome | undefined {
  call.timer.stopIfAborted();
  const refusal = refusalOf(call.tool, call.context);
  return refusal && call.refuse(refusal);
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
