import type { Context } from "../context/context.ts";
import type { CallRecord } from "../context/events.ts";
import type { ToolCallPart } from "../model/message.ts";
import { plainCopy } from "../schema/plain-copy.ts";
import { toJson, toText } from "../schema/to-json.ts";
import type { Tool } from "../tools/offer.ts";
import { parseArguments } from "./arguments.ts";
import { Bodies } from "./body.ts";
import { answerRepeat } from "./dedupe.ts";
import { invoke } from "./invoke.ts";
import type { Outcome } from "./outcome.ts";
import { recordInput } from "./record-input.ts";
import { untrustedIn } from "./result.ts";
import { ToolCall } from "./tool-call.ts";

/**
 * The outcome of a call that a person has said took effect, and its record for the guards. The call goes through the
 * phases that make that record, so `called`, `maxCalls` and `dedupe` know it as they would if its body had returned.
 */
export async function settledCall(
  tool: Tool,
  part: ToolCallPart,
  result: unknown,
  context: Context,
): Promise<{ outcome: Outcome; record: Partial<CallRecord> }> {
  const text = toText(result).trim() || "It was carried out. Its result was lost.";
  const untrusted = untrustedIn(toJson(result), tool).length > 0 || undefined;
  const outcome = { ok: true, text, value: result, result: plainCopy(result), untrusted };
  const call = new ToolCall(tool, part, context, undefined);
  function giveResult(): Outcome {
    call.progress = "ended";
    call.returned = { value: result, isImmediate: true };
    return outcome;
  }
  // It has taken effect even if a phase would now refuse it, as after a change of its schema.
  await invoke(call, [parseArguments, recordInput, answerRepeat, giveResult]);
  context.session.state(Bodies).count(tool.spec.name);
  return { outcome, record: call.record };
}
