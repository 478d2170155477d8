import { messageOf, type ProvisoError } from "../errors.ts";
import type { ToolCallPart } from "../model/message.ts";
import { abortError } from "../run/abort.ts";
import type { Frame } from "../run/frame.ts";
import { callTool, type Outcome } from "../tools/call-tool.ts";
import type { Tool } from "../tools/offer.ts";
import { TurnOrder } from "../tools/turn-order.ts";

/** Runs the calls of one turn. Every call gets an outcome, and once one stops the run no other starts. */
export function runToolCalls(
  calls: ToolCallPart[],
  tools: ReadonlyMap<string, Tool>,
  frame: Frame,
): Promise<Outcome[]> {
  const { scope, settings } = frame;
  const { limits } = settings;
  const order = new TurnOrder();
  let stop: ProvisoError | undefined;

  async function traced(call: ToolCallPart, index: number): Promise<Outcome> {
    const { id: callId, name } = call;
    const span = scope.span.open({ type: "tool_start", callId, name, arguments: call.arguments });
    scope.spend({ toolCalls: 1 });
    if (scope.signal.aborted) stop ??= abortError(scope.signal);

    let outcome: Outcome;
    if (stop) {
      outcome = { ok: false, text: `${name} did not run, because the run stopped.`, stop };
    } else if (index >= limits.maxToolCallsPerTurn) {
      const text = `${name} did not run: a turn may make ${limits.maxToolCallsPerTurn} calls. Make it again next turn.`;
      outcome = { ok: false, text };
    } else {
      outcome = await callTool(call, {
        tools,
        limits,
        session: scope.session,
        signal: scope.signal,
        // Steps inside a tool are a part of that call, which a retry keeps or repeats as a whole.
        frame: (signal) => ({
          settings,
          scope: { ...scope, signal, span, ledger: undefined },
        }),
        beforeBody: (tool) => (tool.options.effect === "read" ? () => {} : scope.onEffect(tool)),
      });
    }
    stop ??= outcome.stop;

    const { ok, text, breach } = outcome;
    const shown = (error: unknown) => (error === undefined ? undefined : messageOf(error));
    if (breach)
      span.emit({
        type: "violation",
        kind: breach.contract.kind,
        message: breach.message,
        error: shown(breach.cause),
      });
    span.emit({ type: "tool_end", callId, name, ok, text, error: shown(outcome.error) });
    return outcome;
  }

  return Promise.all(calls.map((call, index) => order.run(tools.get(call.name), () => traced(call, index))));
}
