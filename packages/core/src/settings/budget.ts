import { type Duration, is, type Rule } from "../base/options.ts";

/** The most that a run or an agent may use, with all its parallel and nested work. */
export interface Budget {
  /** Input and output together, cached or not. */
  tokens?: number;
  /** Dollars. Every model in the run must have a known price. */
  usd?: number;
  /** Calls of tools, refused ones included. */
  toolCalls?: number;
  time?: Duration;
}

export const BUDGET_RULES: Record<keyof Budget, Rule> = {
  tokens: is.countOrZero,
  usd: is.amount,
  toolCalls: is.countOrZero,
  time: is.duration,
};
