import { abortError } from "../base/abort.ts";
import type { ProvisoError } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import type { ToolCallPart } from "../model/message.ts";
import { callTool, traceCall } from "../tool-call/call-tool.ts";
import { failed, neverStarted, type Outcome } from "../tool-call/outcome.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";
import type { Tool } from "../tools/offer.ts";

/** Runs the calls of one turn. Every call gets an outcome, and once one stops the run no other starts. */
export function runToolCalls(
  calls: ToolCallPart[],
  tools: ReadonlyMap<string, Tool>,
  context: Context,
): Promise<Outcome[]> {
  const { maxToolCallsPerTurn } = context.settings.limits;
  let stop: ProvisoError | undefined;

  async function answer(call: ToolCallPart, index: number): Promise<Outcome> {
    if (context.signal.aborted) stop ??= abortError(context.signal);
    if (stop || index >= maxToolCallsPerTurn) {
      const outcome = stop
        ? neverStarted(call.name, stop)
        : failed(
            `${call.name} did not run: a turn may make ${maxToolCallsPerTurn} calls. Make it again next turn.`,
          );
      return traceCall(call, context, () => outcome);
    }
    const outcome = await callTool(call, tools, context);
    stop ??= outcome.stop;
    return outcome;
  }

  const [first] = calls;
  if (first && calls.length === 1) return answer(first, 0).then((outcome) => [outcome]);
  const order = new TurnOrder();
  return Promise.all(calls.map((call, index) => order.run(tools.get(call.name), () => answer(call, index))));
}
