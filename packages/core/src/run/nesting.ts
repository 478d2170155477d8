import { misconfigured } from "../base/errors.ts";
import { type Context, ContextKey } from "../context/context.ts";

interface Nesting {
  /** How many agents, tools and functions deep the run was started. */
  depth: number;
  /** The work of each run that this one is inside of, and its own. */
  works: readonly unknown[];
}

const NESTING = new ContextKey<Nesting>("nesting");

/** The context of a run of `work`, which may be one level further in. Throws if that is too deep. */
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
