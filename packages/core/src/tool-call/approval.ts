import { stopIfAborted } from "../base/abort.ts";
import { callbackFailure } from "../base/errors.ts";
import { decide } from "../guards/approval.ts";
import { followsUntrusted } from "../guards/permission.ts";
import { toJson } from "../schema/to-json.ts";
import type { ApprovalRequest } from "../settings/approver.ts";
import { failed } from "./outcome.ts";
import { type Phase, runPhases, type ToolCall } from "./tool-call.ts";

/** The phase that asks a person, if the call needs that. The world may change while they think, hence `thenRepeat`. */
export function getApproval({ thenRepeat }: { thenRepeat: readonly Phase[] }): Phase {
  return async (call) => {
    const { id, name, timer, journal } = call;
    const why = (await approvalNeeded(call)) ?? (journal?.isDecided && "tool");
    if (!why) return undefined;
    // A person's time is not the tool's, and holds up no other call.
    timer.stop();
    call.release();
    stopIfAborted(timer.signal);
    const request = { id, name, arguments: toJson(call.input), why, signal: timer.signal };
    const { approved, reason } = await decide(request, call.context, journal);
    timer.start();
    return approved
      ? runPhases(thenRepeat, call)
      : failed(`${name} was not approved, so it did not run.${reason ? ` The reason: ${reason}` : ""}`, {
          own: reason,
        });
  };
}

async function approvalNeeded({
  tool,
  args,
  context,
}: ToolCall): Promise<ApprovalRequest["why"] | undefined> {
  const { approval, effect } = tool.options;
  try {
    if (typeof approval === "function" ? await approval.apply(tool.self, args) : approval) return "tool";
  } catch (error) {
    throw callbackFailure(`The approval test of ${tool.origin}`, error);
  }
  return effect !== "read" && followsUntrusted(context) ? "untrusted" : undefined;
}
