import { withoutRuns } from "../context/user-code.ts";
import type { PlanStage } from "../stages/stage.ts";
import type { Work } from "./call.ts";
import { drawMermaid, drawText } from "./draw-plan.ts";
import { prepare, type RunOptions, settingsFor } from "./prepare.ts";

/** What a run would do. It is plain JSON, and `String(plan)` draws it. */
export class Plan {
  /** The most requests that a run can make, retries included. Null where code hides it. */
  readonly maxModelRequests: number | null;

  constructor(
    readonly root: PlanStage,
    /** What would keep it from running. */
    readonly problems: readonly string[],
  ) {
    this.maxModelRequests = root.maxModelRequests;
  }

  toString(): string {
    const most = this.maxModelRequests;
    const cost =
      most === null
        ? "Code, or a list of unknown length, hides how many model requests it makes."
        : `At most ${most} model requests.`;
    return [drawText(this.root), cost, ...this.problems.map((problem) => `Problem: ${problem}`)].join("\n");
  }

  /** The plan as a Mermaid flowchart. */
  toMermaid(): string {
    return drawMermaid(this.root);
  }
}

/** Resolves a composition into its execution plan. No model is asked and no tool is run. */
export async function plan<T, Input>(
  call: Work<T, Input>,
  options: RunOptions<NoInfer<Input>> = {},
): Promise<Plan> {
  const { stage, problems } = await prepare("plan", call, options, settingsFor("plan", options));
  if (problems.length === 0)
    await withoutRuns(() => stage.predict?.({ value: options.input, isCertain: true }));
  return new Plan(structuredClone(stage.plan), problems);
}
