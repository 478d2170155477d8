import { misconfigured } from "../base/errors.ts";
import { thenIfAsync } from "../base/maybe-async.ts";
import { isPlainData } from "../base/plain-data.ts";
import { type AdmittedCall, unlessRechecked } from "../contracts/checked-call.ts";
import type { Contract } from "../contracts/contract.ts";
import type { Received } from "../contracts/defaults.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { approvalNeeded } from "./approval.ts";
import { ToolCall } from "./tool-call.ts";

/**
 * Readies a call for a decorator that changes its arguments on the way to the body. The method's guard then checks the
 * contracts again. It is too late to ask a person by then, so a call that needs one does not run.
 */
export function watchForChange(call: ToolCall, { given, args: checked }: Received): AdmittedCall["onChange"] {
  const { tool } = call;
  const rechecked = new Set<Contract>();
  call.postconditions = call.postconditions.map((each) => unlessRechecked(each, rechecked));
  // No approver is shown what is inside an object that the server supplies, such as a transaction.
  const isServers = (value: unknown, at: number) =>
    (given[at] === undefined || Object.values(tool.bound).includes(given[at])) && !isPlainData(value);
  const shown = (args: readonly unknown[]) =>
    fingerprint(Array.from(checked, (_, at) => (isServers(args[at], at) ? undefined : args[at])));
  const seen = shown(checked);

  return (args, contracts) => {
    for (const contract of contracts) rechecked.add(contract);
    if (shown(args) === seen) return undefined;
    return thenIfAsync(call.wasApproved || needWith(args, call), (isNeeded) => {
      if (isNeeded)
        throw misconfigured(
          `${tool.origin} did not run: a decorator changed its arguments, so nobody has approved the ones that its body would get. ` +
            "Remove that decorator, and make the change in the tool's input schema or in the method's body.",
        );
    });
  };
}

function needWith(args: unknown[], { tool, id, name, sent, context }: ToolCall) {
  const changed = new ToolCall(tool, { type: "tool_call", id, name, arguments: sent }, context, undefined);
  changed.timer.end();
  changed.args = args;
  return approvalNeeded(changed);
}
