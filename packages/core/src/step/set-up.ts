import type { Contract } from "../contracts/contract.ts";
import type { Model } from "../model/model.ts";
import { type Schema, shapeOf } from "../schema/schema.ts";
import type { Tool } from "../tools/offer.ts";
import { Answer } from "./answer.ts";
import type { StepSetup } from "./tool-loop.ts";

export async function answerFor(schema: Schema | undefined, checks: readonly Contract[]): Promise<Answer> {
  const shape = schema && shapeOf(schema);
  await shape?.prepare();
  return new Answer(shape, checks);
}

/** Fixes the system prompt, the tool list and the way that a typed answer comes, for the whole of a step. */
export function setUp(
  model: Model,
  system: string | undefined,
  tools: ReadonlyMap<string, Tool>,
  answer: Answer,
): StepSetup {
  const specs = [...tools.values()].map(({ spec }) => spec);
  const { schema } = answer;
  if (!schema || model.supportsOutput?.(schema)) {
    return { model, tools, answer, fixed: { system, tools: specs, output: schema } };
  }
  let name = "final_answer";
  while (tools.has(name)) name += "_";
  // The newest models refuse a forced tool, so it is asked for in words.
  const instruction = `When you have the answer, give it by calling ${name}.`;
  specs.push({
    name,
    description: "Gives your final answer and ends the task. Call it alone.",
    inputSchema: schema,
  });
  const fixed = { system: system ? `${system}\n\n${instruction}` : instruction, tools: specs };
  return { model, tools, answer, answerTool: name, fixed };
}
