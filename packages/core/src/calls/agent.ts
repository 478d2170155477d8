import { misconfigured, ProvisoError } from "../base/errors.ts";
import { checkOption, checkOptions, given, is, type Rule } from "../base/options.ts";
import { runCode } from "../context/user-code.ts";
import { alreadyChecked, checkedCall } from "../contracts/checked-call.ts";
import { type Applied, type Decorator, roleDecorator } from "../contracts/decorate.ts";
import type { Model } from "../model/model.ts";
import { defineCall } from "../run/call.ts";
import { Execution } from "../run/execution.ts";
import { valueOrThrow } from "../run/run-result.ts";
import { listFaults } from "../schema/faults.ts";
import { callSite } from "../schema/schema.ts";
import { BUDGET_RULES, type Budget } from "../settings/budget.ts";
import { knownLabels } from "../settings/known-labels.ts";
import { argumentFaults, type OwnMethod, ownMethod } from "../tools/method-signature.ts";
import { isToolSources, type ToolSource } from "../toolset/toolset.ts";
import { mockable } from "./mock.ts";
import { STEP_RULES } from "./step.ts";

/** Tools, or a function of the instance that gives them. */
export type OwnTools<This> = readonly ToolSource[] | ((self: This) => readonly ToolSource[]);

export const isOwnTools: Rule = [
  `${isToolSources[0]}, or a function of the instance that gives one`,
  (value) => isToolSources[1](value) || typeof value === "function",
];

export function toolsFor(self: unknown, tools: OwnTools<never> | undefined, where: string) {
  if (typeof tools !== "function") return tools;
  const sources = tools(self as never);
  checkOption(where, "what the tools function gives", sources, isToolSources);
  return sources;
}

/** What the steps in an agent's body have, unless they say otherwise. */
export interface AgentOptions<This = unknown> {
  /** The model of its steps. Default: the run's. */
  model?: string | Model;
  /** The system prompt of each of its steps that has none. */
  system?: string;
  /** The tools of each of its steps that names none. */
  tools?: OwnTools<This>;
  /** For each call of the method. */
  budget?: Budget;
  /** Its name in traces and `mocks`. Default: the method's. */
  label?: string;
}

// biome-ignore lint/suspicious/noExplicitAny: a method's parameters are inferred only through `any`.
type AsyncMethod = (...args: any[]) => Promise<unknown>;

/** Makes an async method an agent. Its arguments and result are validated. With `@tool` as well it is a sub-agent. */
export function agent<This, M extends AsyncMethod>(...decorated: Parameters<Decorator<This, M>>): Applied;
/** Makes an async method an agent, whose steps inherit these options. Its arguments and result are validated. */
export function agent<This, M extends AsyncMethod>(options?: AgentOptions<This>): Decorator<This, M>;
export function agent(...args: unknown[]): unknown {
  return roleDecorator<AgentOptions>("agent", callSite(agent), args, (body, declaration, options) => {
    const where = `@agent on ${declaration.name}`;
    const { model, system, label } = STEP_RULES;
    checkOptions(where, options, { model, system, label, tools: isOwnTools, budget: is.object });
    checkOptions(`${where}: budget`, options.budget ?? {}, BUDGET_RULES);
    knownLabels.set(options.label ?? declaration.name, true);

    return async function (this: unknown, ...values) {
      const method = ownMethod(declaration, this);
      // The body runs in a context of its own, where a guard beneath another decorator must still know what was checked.
      const checked = checkedCall();
      const call = agentCall(options.label ?? declaration.name, method, values, () =>
        checked?.entered === declaration
          ? alreadyChecked(checked, () => body.apply(this, values))
          : body.apply(this, values),
      );
      const launch = {
        agent: given({ system: options.system, tools: toolsFor(this, options.tools, where) }),
      };
      const own = {
        model: options.model,
        budget: options.budget,
        input: values.length > 1 ? values : values[0],
      };
      return valueOrThrow(await new Execution(call, own, launch).start());
    };
  });
}

function agentCall(label: string, method: OwnMethod, args: unknown[], body: () => unknown) {
  const { signature, origin } = method;
  async function reject(value: unknown) {
    const faults =
      value === undefined && signature.outputOptional
        ? undefined
        : (await signature.shapes.output?.encode(value))?.faults;
    return faults && `it does not match its declared type:\n${listFaults(faults)}`;
  }
  return defineCall(
    mockable(label, async (settings) => ({
      plan: { kind: "agent", label, maxModelRequests: null, stages: [] },
      reject,
      async execute(_input, context) {
        const wrong = await argumentFaults(method, args);
        if (wrong) throw misconfigured(wrong);
        const value = await runCode({ ...context, settings }, body, true);
        const why = await reject(value);
        if (why) throw new ProvisoError("invalid_output", `${origin} gave a result, but ${why}`);
        return value;
      },
    })),
  );
}
