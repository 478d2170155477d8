import { type Contract, isEnforced, type OnViolation } from "../contracts/contract.ts";
import { firstBreach } from "../contracts/evaluate.ts";
import type { Outcome } from "./outcome.ts";
import { encodeResult, withheld } from "./result.ts";
import type { Phase, ToolCall } from "./tool-call.ts";

/** Holds what the body returned to its type, and then to its postconditions. */
export function checkResult(call: ToolCall): ReturnType<Phase> {
  return call.postconditions.length === 0 ? encodeResult(call) : checkBoth(call);
}

async function checkBoth(call: ToolCall): Promise<Outcome> {
  const { tool, returned } = call;
  /** Those that have not answered. */
  const open = new Set(call.postconditions.filter(isEnforced));
  const check = async (contracts: readonly Contract[]) =>
    firstBreach(contracts, {
      self: tool.self,
      args: [returned?.value, ...call.args],
      afterEach: (each) => open.delete(each),
    });
  call.beforeEnd((outcome) => {
    // A check that ran out of time has not passed.
    const policy = call.timer.signal.aborted && !outcome.stop ? strictest([...open]) : undefined;
    const why = "Its postconditions could not be checked in time.";
    if (policy) Object.assign(outcome, withheld(tool, why, policy));
  });

  // Encoding waits, and another call must not change the state between a synchronous body and its postconditions.
  const early = returned?.isImmediate ? check(call.postconditions) : undefined;
  early?.catch(() => {});
  const outcome = await encodeResult(call);
  if (outcome.stop) return outcome;
  // A result of the wrong type must not get the run past a rule that would have ended or degraded it.
  const breach = await (early ??
    check(outcome.ok ? call.postconditions : call.postconditions.filter(isStrict)));
  if (!breach || (!outcome.ok && !isStrict(breach.contract))) return outcome;
  const why = breach.isUnchecked ? breach.message : `Postcondition failed: ${breach.message}`;
  return withheld(tool, why, breach.contract.onViolation, { breach });
}

function isStrict({ onViolation }: Contract): boolean {
  return onViolation === "stop" || onViolation === "read-only";
}

function strictest(contracts: readonly Contract[]): OnViolation | undefined {
  return (["stop", "read-only"] as const).find((policy) =>
    contracts.some(({ onViolation }) => onViolation === policy),
  );
}
