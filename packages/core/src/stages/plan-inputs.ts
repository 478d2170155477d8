import { attached } from "../base/attached.ts";
import type { PlanStage } from "./stage.ts";

const planInputs = attached<PlanStage, () => unknown>();

/** Notes what the program has told a stage ahead of the run, such as its context. A plan is printed, so it lacks that. */
export function withPlanInputs(inputs: () => unknown, plan: PlanStage): PlanStage {
  planInputs.set(plan, inputs);
  return plan;
}

/** What has been noted of a stage, and of all inside it. */
export function planInputsOf(plan: PlanStage): unknown {
  return [planInputs.get(plan)?.(), plan.stages.map(planInputsOf)];
}
