import { is, type Rule } from "../base/options.ts";

/** The caps on a run. */
export interface Limits {
  /** Model turns in one step. Past it: `max_turns`. */
  maxTurns: number;
  /** Corrections of one step's value. Past it: `invalid_output`. */
  maxCorrections: number;
  /** Iterations of one loop. Past it: `max_iterations`. */
  maxIterations: number;
  /** Calls in one turn. The rest get an error result. */
  maxToolCallsPerTurn: number;
  /** Turns in which the same call may fail in the same way. Past it: `stuck`. */
  maxRepeats: number;
  /** Characters in a tool's result. The rest is cut. */
  maxResultChars: number;
  /** Estimated tokens in a request. Past it, the transcript is compacted. Without it, that waits for a full window. */
  maxContextTokens?: number;
  /** Times that the transcript is compacted for one request. Past it: `model_error`. */
  maxCompactions: number;
  /** Size of one call's arguments. */
  maxArgumentBytes: number;
  /** Nesting of one call's arguments. */
  maxArgumentDepth: number;
  /** Nesting of calls that are awaited inside tools or functions. Past it: `configuration`. */
  maxDepth: number;
  /** Milliseconds that a call waits for a key of its `lock`. Past it, the call does not run. */
  maxLockWaitMs: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxTurns: 20,
  maxCorrections: 3,
  maxIterations: 32,
  maxToolCallsPerTurn: 32,
  maxRepeats: 3,
  maxResultChars: 50_000,
  maxCompactions: 8,
  maxArgumentBytes: 4 * 1024 * 1024,
  maxArgumentDepth: 100,
  maxDepth: 16,
  maxLockWaitMs: 30_000,
};

export const LIMIT_RULES: Record<string, Rule> = {
  ...Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, is.count])),
  maxCorrections: is.countOrZero,
  maxContextTokens: is.count,
  maxCompactions: is.countOrZero,
};
