import { asProvisoError, messageOf } from "../errors.ts";
import { stopIfAborted } from "./abort.ts";
import type { Scope } from "./frame.ts";

/** One stage of a plan. It is plain JSON. */
export interface PlanStage {
  /** `"step"`, `"pipe"`, `"retry"` and so on. */
  kind: string;
  label?: string;
  /** Absent where the prompt is a function. */
  prompt?: string;
  model?: string;
  tools?: { name: string; effect?: "read" | "write"; requires: string[]; ensures: string[] }[];
  /** The messages of the checks on the stage's value. */
  ensures?: string[];
  /** The stage's own settings, such as `attempts` or `ttl`. */
  policy?: Record<string, number | string>;
  /** The stage's value is looked for in the cache. */
  cached?: boolean;
  /** The most requests that the stage can make, the retries of each included. Null where code hides it. */
  maxModelRequests: number | null;
  stages: PlanStage[];
}

/** A call with its settings resolved: what `plan` shows and `run` executes. */
export interface Stage {
  plan: PlanStage;
  execute(input: unknown, scope: Scope): Promise<unknown>;
  /** Why a value that came from elsewhere could not be this stage's, if it could not. */
  reject?(value: unknown): Promise<string | undefined>;
}

/** Runs a stage in a span of its own. */
export async function runStage(stage: Stage, input: unknown, scope: Scope): Promise<unknown> {
  stopIfAborted(scope.signal);
  const { kind, label } = stage.plan;
  const span = scope.span.open({ type: "stage_start", kind, label });
  try {
    const value = await stage.execute(input, { ...scope, span });
    span.emit({ type: "stage_end", stopReason: "done" });
    return value;
  } catch (thrown) {
    const error = asProvisoError(thrown);
    span.emit({ type: "stage_end", stopReason: error.stopReason, error: error.message });
    throw error;
  }
}

/** A stage that could not be resolved. Its problem keeps the plan from running. */
export function brokenStage(plan: PlanStage, error: unknown, problems: string[]): Stage {
  const name = plan.label ?? plan.prompt?.slice(0, 40);
  problems.push(`${plan.kind}${name ? ` "${name}"` : ""}: ${messageOf(error)}`);
  return { plan, execute: () => Promise.reject(error) };
}

/** The most requests that `count` runs of a stage can make. */
export function times(count: number, { maxModelRequests }: PlanStage): number | null {
  return maxModelRequests === null ? null : maxModelRequests * count;
}
