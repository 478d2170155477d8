import { thenIfAsync } from "../base/maybe-async.ts";
import { type Ambient, ambient } from "../context/ambient.ts";
import type { AdmittedCall } from "../contracts/checked-call.ts";
import { scrubArguments, scrubber } from "../redaction/redact.ts";
import { listFaults } from "../schema/faults.ts";
import { readSent } from "../tools/sent-arguments.ts";
import { watchForChange } from "./changed-arguments.ts";
import { failed, type Outcome } from "./outcome.ts";
import { takeDefaults } from "./take-defaults.ts";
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
    return prepareForMethod(call);
  });
}

/** Deals with what may come between a call's arguments and a method's body: its defaults, and other decorators. */
function prepareForMethod(call: ToolCall): Outcome | undefined {
  const { method, self } = call.tool;
  if (!method) return undefined;
  const received = method.receive(self, call.args);
  const hasLeftOut = received.taken.length > 0 || received.unknown.length > 0;
  const isWrapped = method.isWrapped(self);
  if (!hasLeftOut && !isWrapped) return undefined;
  const checked: AdmittedCall = {
    self,
    args: received.args,
    received,
    // No guard may let the call through until its checks are over. The tool's `run` gives out the passes.
    passes: new Set(),
    onChange: isWrapped ? watchForChange(call, received) : undefined,
  };
  (ambient.getStore() as Ambient).checked = checked;
  return hasLeftOut ? takeDefaults(call, received) : undefined;
}
