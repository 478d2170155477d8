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
  grades: Record<string, Grade>;
  usage: Usage;
  /** What the graders' own calls used. */
  gradingUsage: Usage;
  /** Steps that a cache answered. */
  cacheHits: number;
}

/** What some trials add up to. */
export interface Tally {
  runs: number;
  passed: number;
  /** From 0 to 1. */
  passRate: number;
  stopReasons: Record<string, number>;
  /** `usd` is null if a model's price is unknown. */
  usage: Usage;
}

/** The outcome of `evaluate`. It is plain JSON, and `String(report)` gives a table. */
export interface EvalReport extends Tally {
  version: 1;
  threshold?: number;
  cases: (Tally & { name: string })[];
  graders: Record<string, { passed: number; failed: number; errors: number }>;
  gradingUsage: Usage;
  /** What makes the figures less than they seem. */
  warnings: string[];
  /** By case, and then by repeat. */
  trials: Trial[];
}
