import { misconfigured } from "../base/errors.ts";
import type { Contract } from "../contracts/contract.ts";
import { listPrice } from "../model/list-prices.ts";
import type { Model, ModelRequest } from "../model/model.ts";
import { withOwnWords } from "../model/own-words.ts";
import type { Tariff } from "../model/price.ts";
import { resolveModel } from "../model/resolve-model.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { type Schema, shapeOf } from "../schema/schema.ts";
import type { Settings } from "../settings/settings.ts";
import type { Tool } from "../tools/offer.ts";
import { Answer } from "./answer.ts";
import type { StepTools } from "./step-tools.ts";
import { checkChoices } from "./unscrubbed.ts";

/** All that stays the same through a step. */
export interface StepSetup {
  label?: string;
  /** The label on its requests: its own, or else that of the loop, task or agent around it. */
  requestLabel?: string;
  model: Model;
  tariff?: Tariff;
  /** The request, less its transcript. */
  fixed: Pick<ModelRequest, "system" | "tools" | "output">;
  tools: ReadonlyMap<string, Tool>;
  answer: Answer;
  /**
   * The tool through which a typed answer may come. It is offered only where the provider has no native form for the
   * answer, but a journal may have a call of it from a release that knew of none.
   */
  answerTool?: string;
  /** What shapes the answer, whichever model gives it. */
  identity(): unknown;
  /** The part of that which the program alone decides. A release may word specs and lay out schemas in its own way. */
  decided(): [system: string | undefined, hasSchema: boolean, boundByTool: Record<string, unknown>];
}

export async function answerFor(schema: Schema | undefined, checks: readonly Contract[]): Promise<Answer> {
  const shape = schema && shapeOf(schema);
  await shape?.prepare();
  return new Answer(shape, checks);
}

/** Fixes the system prompt, the tool list and the way that a typed answer comes, for the whole of a step. */
export async function setUp(
  own: Pick<StepSetup, "label" | "answer"> & { system?: string; offered: StepTools },
  settings: Settings,
): Promise<StepSetup> {
  const { label, offered, answer } = own;
  const { tools, listing } = offered;
  const { specs } = listing;
  const model = resolveModel(settings.model);
  const system = own.system && (settings.scrub?.(own.system) ?? own.system);
  const { schema } = answer;
  if (settings.scrub) {
    if (schema) checkChoices(schema, settings.scrub, "its answer's schema");
    for (const { name, inputSchema } of specs)
      checkChoices(inputSchema, settings.scrub, `the input of ${name}`);
  }
  const identity = () => [
    system,
    listing.digest,
    schema && digestOf(schema),
    offered.bound,
    settings.redaction,
  ];
  const decided: StepSetup["decided"] = () => [
    own.system,
    !!schema,
    Object.fromEntries([...tools].map(([name, { boundKey }]) => [name, boundKey])),
  ];
  const nearestLabel = label ?? settings.label;
  const setup = {
    label,
    requestLabel: nearestLabel && (settings.scrub?.(nearestLabel) ?? nearestLabel),
    model,
    tariff: await tariffOf(model.id, settings),
    tools,
    answer,
    identity,
    decided,
  };
  if (!schema) return { ...setup, fixed: { system, tools: specs, output: schema } };

  // Journaled replies call it by this name, so it must not change.
  let name = "final_answer";
  while (tools.has(name)) name += "_";
  if (model.supportsOutput?.(schema))
    return { ...setup, answerTool: name, fixed: { system, tools: specs, output: schema } };
  // The newest models refuse a forced tool, so it is asked for in words.
  const instruction = `When you have the answer, give it by calling ${name}.`;
  const spec = {
    name,
    description: "Gives your final answer and ends the task. Call it alone.",
    inputSchema: schema,
  };
  const fixed = { system: system ? `${system}\n\n${instruction}` : instruction, tools: [...specs, spec] };
  withOwnWords(spec, spec.description, "");
  withOwnWords(fixed.tools, fixed.system, system ?? "");
  return { ...setup, answerTool: name, fixed };
}

/** The price of a model. Throws if it has none, and a budget needs one. */
export async function tariffOf(
  id: string,
  { prices = {}, needsPrices }: Settings,
): Promise<Tariff | undefined> {
  const price = Object.hasOwn(prices, id) ? prices[id] : undefined;
  const tariff = price ? () => price : await listPrice(id);
  if (tariff || !needsPrices) return tariff;
  throw misconfigured(
    `The budget is in dollars, but ${id} has no known price. Give it one: prices: { "${id}": { input, output } }, in dollars for a million tokens.`,
  );
}

const digests = new WeakMap<JsonSchema, string>();

function digestOf(schema: JsonSchema): string {
  if (!digests.has(schema)) digests.set(schema, fingerprint(schema));
  return digests.get(schema) as string;
}
