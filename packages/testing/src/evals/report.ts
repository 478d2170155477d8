import type { StopReason, Usage } from "@proviso/core";
import type { Grade } from "./grade.ts";

/** One run of one case. */
export interface Trial {
  /** The case's place in the list, from 0. */
  case: number;
  /** From 0. */
  repeat: number;
  /** The run ended with a value, and every grader passed it. */
  pass: boolean;
  stopReason: StopReason;
  /** The run's value, as JSON. */
  value?: unknown;
  /** Why the run had no value. Such a run is not graded. */
  error?: string;
  /** By the grader's name. */
  grades: Record<string, Grade>;
  /** What the run used, without its graders. */
  usage: Usage;
  /** What the graders' own calls used. */
  gradingUsage: Usage;
  /** Steps that a cache answered. */
  cacheHits: number;
}

/** What some trials add up to. */
export interface Tally {
  runs: number;
  /** Runs that ended with a value and passed every grader. */
  passed: number;
  /** From 0 to 1. */
  passRate: number;
  /** How many runs ended for each reason. */
  stopReasons: Record<string, number>;
  /** `usd` is null if a model's price is unknown. */
  usage: Usage;
}

/** The outcome of `evaluate`. It is plain JSON, and `String(report)` gives a table. */
export interface EvalReport extends Tally {
  /** The version of this format. */
  version: 1;
  /** The pass rate that was asked for, from 0 to 1. */
  threshold?: number;
  /** A tally for each case, in the order given. */
  cases: (Tally & { name: string })[];
  /** Each grader's verdicts, by its name. One that threw or gave no verdict counts under `errors`, not `failed`. */
  graders: Record<string, { passed: number; failed: number; errors: number }>;
  /** What the graders' own calls used. It is no part of `usage`. */
  gradingUsage: Usage;
  /** What makes the figures less than they seem. */
  warnings: string[];
  /** By case, and then by repeat. */
  trials: Trial[];
}
