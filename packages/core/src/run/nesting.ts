import { misconfigured } from "../base/errors.ts";
import { type Context, ContextKey } from "../context/context.ts";

interface Nesting {
  /** How many agents, tools and functions deep the run was started. */
  depth: number;
  /** The work of this run and of every run around it. */
  works: readonly unknown[];
}

const NESTING = new ContextKey<Nesting>("nesting");

/** Gives the context for a run of `work`, one level deeper if `isDeeper`. Throws if that exceeds `limits.maxDepth`. */
export function nest(context: Context, work: unknown, isDeeper: boolean): Context {
  const outer = NESTING.get(context);
  const depth = (outer?.depth ?? 0) + (isDeeper ? 1 : 0);
  const { maxDepth } = context.settings.limits;
  if (depth > maxDepth)
    throw misconfigured(
      `Calls are nested more than ${maxDepth} deep. End the recursion, or raise limits.maxDepth.`,
    );
  return NESTING.set(context, { depth, works: [...(outer?.works ?? []), work] });
}

/** Whether a context is inside a run of this work. */
export function isRunning(work: unknown, context: Context): boolean {
  return !!NESTING.get(context)?.works.includes(work);
}
