import { attached } from "../base/attached.ts";
import type { Asked } from "../settings/mock-table.ts";
import type { PlanStage } from "../stages/stage.ts";
import { type Question, wordsOf } from "./question.ts";

/** For the plan of each step, how it makes its question from an input. */
export const questionMakers = attached<PlanStage, (input: unknown) => Promise<Question>>();

/** What a step would be asked for this input. It looks inside wrappers, as in `retry(step(…))`. */
export async function askedOf(plan: PlanStage, input: unknown): Promise<Asked> {
  const question = await questionMakers.get(plan)?.(input);
  if (question) return { prompt: wordsOf(question.prompt), context: question.data?.context };
  const [inner, ...others] = plan.stages;
  // The step inside an `each` is given an item, and not this input.
  const isWrapper = inner && others.length === 0 && plan.kind !== "each";
  return isWrapper ? askedOf(inner, input) : { prompt: "", context: undefined };
}
