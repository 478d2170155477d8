import { misconfigured } from "../base/errors.ts";
import { isSlipOf } from "../base/options.ts";
import { asGiven } from "../contracts/checked-call.ts";
import type { MockTable } from "../settings/mock-table.ts";
import type { Tool } from "./offer.ts";

/** The tools, with the bodies that a run's `toolMocks` name replaced. All their checks stay. */
export function mockedTools(
  tools: ReadonlyMap<string, Tool>,
  mocks: MockTable | undefined,
): ReadonlyMap<string, Tool> {
  if (!mocks) return tools;
  return new Map(
    [...tools].map(([name, tool]): [string, Tool] => {
      const found = mocks.find(name);
      if (!found) {
        // The end of the run, where a stray name is otherwise found, would be too late.
        const slip = mocks.unused().find((label) => !tools.has(label) && isSlipOf(label, name));
        if (slip)
          throw misconfigured(`toolMocks has "${slip}", but the tool is ${name}, which would run for real.`);
        return [name, tool];
      }
      const { value } = found;
      const run = (args: unknown[]) =>
        typeof value === "function" ? value.apply(tool.self, asGiven(args)) : value;
      return [name, { ...tool, run, isAgent: false, isMocked: true }];
    }),
  );
}
