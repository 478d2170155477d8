import { callbackFailure, Halt, misconfigured } from "../base/errors.ts";
import { given } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { ambient } from "../context/ambient.ts";
import type { Context } from "../context/context.ts";
import type { OperationLog } from "../context/durable.ts";
import { warn } from "../context/warn.ts";
import type { ApprovalRequest } from "../settings/approver.ts";

/** Gets a decision: one that the journal has, or the approver's. With neither, the run stops. */
export async function decide(
  request: ApprovalRequest,
  context: Context,
  log: OperationLog | undefined,
): Promise<{ approved: boolean; reason?: string }> {
  const { id, name, arguments: args, ungrounded } = request;
  const concern = given({ reason: request.reason, ungrounded });
  const because = concern.reason ? ` ${concern.reason}` : "";
  const { settings } = context;
  context.emit({ type: "approval_needed" });
  let decision: unknown = log?.decisionOn(args);
  if (!decision && settings.approve) {
    // That lock cannot be given up in the middle of its tool's body.
    if (ambient.getStore()?.lock?.isHeld)
      warn(
        `${name} waits for approval inside a call that holds a lock. Put the approval on that outer tool.`,
        context,
      );
    try {
      decision = await settings.approve(request);
    } catch (error) {
      throw callbackFailure("approve", error);
    }
  } else if (!decision) {
    context.span.emit({ type: "approval", state: "pending", message: `${name} needs approval.${because}` });
    // The run is not suspended while a write is waiting for the tool that this call is inside of.
    if (log?.awaitApproval) context.emit({ type: "waiting" });
    await log?.awaitApproval?.(args, concern);
    const message = `${name} needs approval. Pass the run an approve callback, or an id so that it can wait.`;
    throw new Halt("needs_approval", message, { pending: [{ id, name, arguments: args, ...concern }] });
  }

  const { approved, reason } = isRecord(decision) ? decision : { approved: decision, reason: undefined };
  if (typeof approved !== "boolean")
    throw misconfigured("approve must give true, false or { approved, reason }.");
  const said = typeof reason === "string" && reason.trim() ? reason : undefined;
  const state = approved ? "approved" : "denied";
  context.span.emit({
    type: "approval",
    state,
    message: `${name} was ${state}${said ? `: ${said}` : "."}${because}`,
  });
  return { approved, reason: said };
}
