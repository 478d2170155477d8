import type { Context } from "../context/context.ts";
import type { ToolCallPart } from "../model/message.ts";
import type { Tool } from "../tools/offer.ts";
import { approvalNeeded } from "./approval.ts";
import { parseArguments } from "./arguments.ts";
import { invoke } from "./invoke.ts";
import { failed, type Outcome } from "./outcome.ts";
import { checkPermission, checkPolicy } from "./permission.ts";
import { checkPreconditions } from "./preconditions.ts";
import { recordInput } from "./record-input.ts";
import { type Phase, ToolCall } from "./tool-call.ts";

const NOT_ASKED = "Nobody would be asked.";

/** The preconditions run only for a call that needs approval, so that those of any other are not run twice. */
const REHEARSAL: readonly Phase[] = [
  checkPolicy,
  parseArguments,
  recordInput,
  async (call) => ((await approvalNeeded(call)) ? undefined : failed(NOT_ASKED)),
  checkPreconditions,
  checkPermission,
  () => ({ ok: true, text: "A person would be asked." }),
];

/** Takes a call as far as its approval, and is `ok` if a person would be asked. No body runs, and nothing is remembered. */
export async function rehearse(
  call: ToolCallPart,
  tools: ReadonlyMap<string, Tool>,
  context: Context,
): Promise<Outcome> {
  const tool = tools.get(call.name);
  return tool ? invoke(new ToolCall(tool, call, context, undefined), REHEARSAL) : failed(NOT_ASKED);
}
