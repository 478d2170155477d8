import { scrubArguments, scrubber } from "../redaction/redact.ts";
import { listFaults } from "../schema/faults.ts";
import { oversize } from "../tools/argument-size.ts";
import { failed, type Outcome } from "./outcome.ts";
import type { ToolCall } from "./tool-call.ts";

/** Repairs and validates what the model sent. The tool's time starts here. */
export async function parseArguments(call: ToolCall): Promise<Outcome | undefined> {
  const { tool, sent } = call;
  const tooBig = oversize(sent, call.context.settings.limits);
  if (tooBig) return failed(tooBig);
  // Loading and compiling validators is not the tool's time.
  const preparing = tool.prepare();
  if (preparing) await preparing;
  call.timer.start();
  const { redact } = tool.options;
  const input = await tool.parse(redact ? scrubArguments(sent, scrubber(redact)) : sent);
  if (input.faults)
    return failed(
      `Invalid arguments for ${call.name}:\n${listFaults(input.faults)}\nFix them and call it again.`,
    );
  call.input = input.value;
  call.args = tool.toArguments(input.value);
  return undefined;
}
