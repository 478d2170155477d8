import { stopIfAborted } from "../base/abort.ts";
import { asProvisoError, messageOf } from "../base/errors.ts";
import { given } from "../base/options.ts";
import type { Context } from "../context/context.ts";
import type { TracedItem } from "../trace/trace-events.ts";
import { noteUnfed } from "./dropped-input.ts";

/** One stage of a plan. It is plain JSON. */
export interface PlanStage {
  /** `"step"`, `"pipe"`, `"retry"` and so on. */
  kind: string;
  label?: string;
  /** Absent where the prompt is a function. */
  prompt?: string;
  model?: string;
  tools?: {
    name: string;
    effect?: "read" | "write";
    /** What else applies to it, such as `"approval"`, `"maxCalls 3"`, `"forbidden"` or `"mocked"`. */
    guards?: string[];
    requires: string[];
    ensures: string[];
  }[];
  /** The messages of the checks on the stage's value. */
  ensures?: string[];
  /** The stage's own settings, such as `attempts` or `ttl`. */
  policy?: Record<string, number | string>;
  /** Whether the cache has the stage's value. Unknown where its input is. Absent where it is not cached. */
  cache?: "hit" | "miss" | "unknown";
  /** The most requests that the stage can make, the retries of each included. Null where code hides it. */
  maxModelRequests: number | null;
  /** Of a `route`, the key of each of its stages but the first, which chooses. */
  routes?: string[];
  /** The stages inside it. */
  stages: PlanStage[];
}

/** A value that is known before the run. One from the cache is not certain, since its entry may expire. */
export interface Prediction {
  value: unknown;
  isCertain: boolean;
}

/** A call with its settings resolved: what `plan` shows and `run` executes. */
export interface Stage {
  plan: PlanStage;
  execute(input: unknown, context: Context): Promise<unknown>;
  /**
   * Why a value that came from elsewhere could not be this stage's, if it could not.
   * @param schemaOnly Leaves out `ensure`, which may ask about a world that has since changed.
   */
  reject?(value: unknown, schemaOnly?: boolean): Promise<string | undefined>;
  /** Fills in what the plan can tell from the stage's input, if that is known, and gives its value, if that is. */
  predict?(input: Prediction | undefined): Promise<Prediction | undefined>;
}

/** Runs a stage in a span of its own. */
export async function runStage(
  stage: Stage,
  input: unknown,
  context: Context,
  item?: TracedItem,
): Promise<unknown> {
  stopIfAborted(context.signal);
  if (input === undefined) noteUnfed(stage.plan, context);
  const { kind, label } = stage.plan;
  const span = context.span.open({ type: "stage_start", kind, label, ...(item && { item }) });
  try {
    const value = await span.enter(() => stage.execute(input, { ...context, span }));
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

/** The most requests that `count` runs of each of these stages can make. */
export function mostRequests(stages: readonly Stage[], count: number | null = 1): number | null {
  let sum = 0;
  for (const { plan } of stages) {
    if (plan.maxModelRequests === null) return null;
    sum += plan.maxModelRequests;
  }
  return count === null && sum > 0 ? null : sum * (count ?? 0);
}

/** The plan of a stage that holds others. Its worst case follows theirs, which prediction may yet narrow. */
export function planAround(
  own: Pick<PlanStage, "kind" | "label" | "policy" | "cache">,
  inner: readonly Stage[],
  count: () => number | null = () => 1,
): PlanStage {
  return {
    ...given(own),
    kind: own.kind,
    get maxModelRequests() {
      return mostRequests(inner, count());
    },
    stages: inner.map(({ plan }) => plan),
  };
}

/** A stage that gives the value of the one inside it. */
export function wrapperStage(plan: PlanStage, inner: Stage, execute: Stage["execute"]): Stage {
  return { plan, execute, reject: inner.reject, predict: inner.predict };
}

/** The `reject` of a stage that gives a list of another's values. */
export function rejectItems(what: string, item: Stage): Stage["reject"] {
  return async (items, schemaOnly) => {
    if (!Array.isArray(items)) return `${what} gives a list.`;
    for (const [index, value] of items.entries()) {
      const why = await item.reject?.(value, schemaOnly);
      if (why) return `in item ${index}, ${why}`;
    }
    return undefined;
  };
}

/** The `reject` of a stage that gives the value of any one of several. */
export function rejectUnlessAny(stages: readonly Stage[]): Stage["reject"] {
  return async (value, schemaOnly) => {
    const reasons = await Promise.all(stages.map((stage) => stage.reject?.(value, schemaOnly)));
    return reasons.every(Boolean) ? reasons[0] : undefined;
  };
}

export function anyStage(plan: PlanStage, has: (stage: PlanStage) => boolean): boolean {
  return has(plan) || plan.stages.some((inner) => anyStage(inner, has));
}

/** Whether a stage is code, or has a sub-agent, which may await steps that no plan shows. */
export function hidesSteps({ kind, tools = [] }: PlanStage): boolean {
  return (
    ["function", "task", "agent"].includes(kind) || tools.some(({ guards }) => guards?.includes("agent"))
  );
}

/** Whether a stage has tools, or code that may. */
export function mayUseTools(plan: PlanStage): boolean {
  return anyStage(plan, (stage) => hidesSteps(stage) || !!stage.tools?.length);
}
