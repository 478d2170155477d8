import type { PlanStage, Prediction } from "../stages/stage.ts";

/**
 * Marks a stage as cached. Gives the function that notes what the cache has for one input, and gives a hit's value.
 * A stage that is run for several inputs is a hit only if all are.
 */
export function cachePrediction(plan: PlanStage) {
  plan.cache = "unknown";
  const seen = new Set<PlanStage["cache"]>();
  return (isKnown: boolean, hit: { value: unknown } | undefined): Prediction | undefined => {
    seen.add(hit ? "hit" : isKnown ? "miss" : "unknown");
    plan.cache = (["miss", "unknown", "hit"] as const).find((state) => seen.has(state));
    return hit && { value: hit.value, isCertain: false };
  };
}
