import { ProvisoError } from "../base/errors.ts";
import type { Usage } from "../base/usage.ts";
import { type Context, ContextKey } from "../context/context.ts";
import type { Budget } from "../settings/budget.ts";

/** A budget, with what has been used of it so far. */
interface Meter {
  budget: Budget;
  used: Usage;
}

const METERS = new ContextKey<readonly Meter[]>("budgets");

/** A context whose work is held to one more budget. Whoever gives `used` keeps it up to date. */
export function withBudget(context: Context, budget: Budget, used: Usage): Context {
  return METERS.set(context, [...(METERS.get(context) ?? []), { budget, used }]);
}

/** Whether a budget of tokens or dollars applies, which needs each reply's usage. */
export function needsUsage(context: Context): boolean {
  return !!METERS.get(context)?.some(({ budget }) => budget.usd ?? budget.tokens);
}

export function overBudget(what: string): ProvisoError {
  return new ProvisoError("budget_exceeded", `The budget of ${what} is used up.`);
}

/** The error to stop with, if a budget has no room for one more request or tool call. */
export function exhausted(context: Context, next: "request" | "tool"): ProvisoError | undefined {
  for (const { budget, used } of METERS.get(context) ?? []) {
    const { tokens = Infinity, usd = Infinity, toolCalls = Infinity } = budget;
    let spent: string | undefined;
    if (next === "tool") spent = used.toolCalls >= toolCalls ? `${toolCalls} tool calls` : undefined;
    else if (used.inputTokens + used.outputTokens >= tokens) spent = `${tokens} tokens`;
    else if ((used.usd ?? 0) >= usd) spent = `$${usd}`;
    if (!spent) continue;
    const error = overBudget(spent);
    context.span.emit({ type: "guard", rule: "budget", message: error.message });
    return error;
  }
  return undefined;
}
