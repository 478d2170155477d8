import { isPending, type MaybeAsync, thenIfAsync } from "../base/maybe-async.ts";
import { type Contract, isEnforced, type OnViolation } from "../contracts/contract.ts";
import { firstBreach } from "../contracts/evaluate.ts";
import { refuseGenerator } from "../contracts/with-lock.ts";
import type { Outcome } from "./outcome.ts";
import { encodeResult, withheld } from "./result.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Holds what the body returned to its type, and then to its postconditions. */
export function checkResult(call: ToolCall): ReturnType<Phase> {
  if (call.tool.options.lock !== undefined) refuseGenerator(call.returned?.value, call.tool.origin);
  return call.postconditions.length === 0 ? encodeResult(call) : checkBoth(call);
}

function checkBoth(call: ToolCall): MaybeAsync<Outcome> {
  const { tool, returned, postconditions } = call;
  const answered: Contract[] = [];
  const check = (contracts: readonly Contract[]) =>
    firstBreach(contracts, {
      self: tool.self,
      args: [returned?.value, ...call.args],
      afterEach: (each) => answered.push(each),
    });
  call.beforeEnd((outcome) => {
    if (!call.timer.isAborted || outcome.stop) return;
    // A check that ran out of time has not passed.
    const policy = strictest(postconditions.filter((each) => isEnforced(each) && !answered.includes(each)));
    const why = "Its postconditions could not be checked in time.";
    if (policy) Object.assign(outcome, withheld(tool, why, policy));
  });

  // Encoding may wait, and another call must not change the state between a synchronous body and its postconditions.
  const isEarly = returned?.isImmediate;
  const early = isEarly ? check(postconditions) : undefined;
  if (isPending(early)) early.catch(() => {});
  return thenIfAsync(encodeResult(call), (outcome) => {
    if (outcome.stop) return outcome;
    // A result of the wrong type must not get the run past a rule that would have ended or degraded it.
    const found = isEarly ? early : check(outcome.ok ? postconditions : postconditions.filter(isStrict));
    return thenIfAsync(found, (breach) => {
      if (!breach || (!outcome.ok && !isStrict(breach.contract))) return outcome;
      const why = breach.isUnchecked ? breach.message : `Postcondition failed: ${breach.message}`;
      return withheld(tool, why, breach.contract.onViolation, { breach });
    });
  });
}

function isStrict({ onViolation }: Contract): boolean {
  return onViolation === "stop" || onViolation === "read-only";
}

function strictest(contracts: readonly Contract[]): OnViolation | undefined {
  return (["stop", "read-only"] as const).find((policy) =>
    contracts.some(({ onViolation }) => onViolation === policy),
  );
}
