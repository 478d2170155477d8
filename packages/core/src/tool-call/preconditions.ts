import { firstBreach } from "../contracts/contract.ts";
import { failed, type Outcome } from "./outcome.ts";
import type { ToolCall } from "./tool-call.ts";

export async function checkPreconditions({
  tool,
  args,
  context,
  name,
}: ToolCall): Promise<Outcome | undefined> {
  const breach = await firstBreach(tool.preconditions, tool.self, args);
  if (!breach) return undefined;
  context.emit({ type: "call_refused", by: "precondition", effect: tool.options.effect });
  return failed(`Precondition failed, so ${name} did not run: ${breach.message}`, { breach });
}
