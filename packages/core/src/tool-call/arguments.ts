import { thenIfAsync } from "../base/maybe-async.ts";
import { scrubArguments, scrubber } from "../redaction/redact.ts";
import { listFaults } from "../schema/faults.ts";
import { readSent } from "../tools/sent-arguments.ts";
import { failed } from "./outcome.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Repairs and validates what the model sent. The tool's time starts here. */
export function parseArguments(call: ToolCall): ReturnType<Phase> {
  const { tool, unquoted } = call;
  const sent = readSent({ arguments: call.sent, unquoted }, call.context.settings.limits);
  if (sent.correction !== undefined) return failed(sent.correction);
  // Loading and compiling validators is not the tool's time.
  const parsed = thenIfAsync(tool.prepare(), () => {
    call.timer.start();
    const { redact } = tool.options;
    return tool.parse(redact ? scrubArguments(sent.json, scrubber(redact)) : sent.json, {
      unquoted: sent.unquoted,
    });
  });
  return thenIfAsync(parsed, (input) => {
    if (input.faults)
      return failed(
        `Invalid arguments for ${call.name}:\n${listFaults(input.faults)}\nFix them and call it again.`,
      );
    call.input = input.value;
    call.args = tool.toArguments(input.value, tool.bound);
    return undefined;
  });
}
