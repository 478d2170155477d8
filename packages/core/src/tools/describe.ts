import { given } from "../base/options.ts";
import { describeContract } from "../contracts/contract.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Settings } from "../settings/settings.ts";
import type { PlanStage } from "../stages/stage.ts";
import type { Tool } from "./offer.ts";

/** Tools as a plan shows them. */
export function describeTools(
  tools: readonly Tool[],
  { policies }: Pick<Settings, "policies"> = { policies: [] },
): NonNullable<PlanStage["tools"]> {
  return tools.map((tool) => {
    const { effect, approval, maxCalls, untrusted, dedupe, idempotent } = tool.options;
    const bound = [...Object.keys(tool.bound), ...tool.unbound];
    const applies = {
      agent: tool.isAgent,
      approval,
      [`maxCalls ${maxCalls}`]: maxCalls,
      untrusted,
      [`afterUntrusted ${tool.options.afterUntrusted}`]: tool.options.afterUntrusted,
      dedupe,
      lock: tool.options.lock,
      [`bound ${bound.join(" ")}`]: bound.length > 0,
      idempotent,
      forbidden: isForbidden(policies, tool),
      mocked: tool.isMocked,
    };
    const guards = Object.entries(applies).flatMap(([name, isOn]) => (isOn ? [name] : []));
    return {
      name: tool.spec.name,
      ...given({ effect, guards: guards.length > 0 ? guards : undefined }),
      requires: tool.preconditions.map(describeContract),
      ensures: tool.postconditions.map(describeContract),
    };
  });
}
