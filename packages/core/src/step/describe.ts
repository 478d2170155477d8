import { given } from "../base/options.ts";
import type { Contract } from "../contracts/contract.ts";
import { isForbidden } from "../settings/policy.ts";
import type { Settings } from "../settings/settings.ts";
import type { PlanStage } from "../stages/stage.ts";
import type { Tool } from "../tools/offer.ts";

/** A step's tools as its plan shows them. */
export function describeTools(tools: readonly Tool[], { policies }: Settings): PlanStage["tools"] {
  return tools.map((tool) => {
    const { effect, approval, maxCalls, untrusted, dedupe, idempotent } = tool.options;
    const applies = {
      agent: tool.isAgent,
      approval,
      [`maxCalls ${maxCalls}`]: maxCalls,
      untrusted,
      dedupe,
      idempotent,
      forbidden: isForbidden(policies, tool),
      mocked: tool.isMocked,
    };
    const guards = Object.entries(applies).flatMap(([name, isOn]) => (isOn ? [name] : []));
    return {
      name: tool.spec.name,
      ...given({ effect, guards: guards.length > 0 ? guards : undefined }),
      requires: messagesOf(tool.preconditions),
      ensures: messagesOf(tool.postconditions),
    };
  });
}

export function messagesOf(contracts: readonly Contract[]): string[] {
  return contracts.map(({ message }) =>
    typeof message === "string" ? message : "(message made at run time)",
  );
}
