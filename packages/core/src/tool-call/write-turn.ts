import { type Contract, isEnforced } from "../contracts/contract.ts";
import type { Phase, ToolCall } from "./tool-call.ts";
import { TurnOrder } from "./turn-order.ts";

/** The order of a run's writes to each service, whichever steps they come from. */
class WriteOrders {
  readonly #byService = new Map<unknown, TurnOrder>();

  of(service: unknown): TurnOrder {
    const order = this.#byService.get(service) ?? new TurnOrder();
    this.#byService.set(service, order);
    return order;
  }
}

/** Keeps a parallel step's write to the same service from coming between this one's preconditions and its body. */
export function waitForWriteTurn(call: ToolCall): ReturnType<Phase> {
  const { tool, context, timer } = call;
  const { effect } = tool.options;
  // The writes of an agent that declares no effect are those of its steps, which take their own turns.
  if (effect ? effect === "read" : tool.isAgent) return undefined;
  timer.stopIfAborted();
  const turn = context.session
    .state(WriteOrders)
    .of(tool.self ?? tool.origin)
    .take(tool.preconditions.some(isEnforced) || tool.postconditions.some(comparesStates));
  // The writes that are waiting would start before the news of a stop had reached their steps.
  call.hold((outcome) => turn.end(!!outcome?.stop && !context.signal.aborted));
  call.observeInside(({ type }) => {
    if (type === "waiting") turn.end();
  });
  if (!turn.wait) return undefined;
  context.emit({ type: "waiting" });
  // Each write ahead of it has a timeout of its own.
  timer.stop();
  return turn.wait.then((hasTurn) => {
    timer.start();
    return hasTurn
      ? undefined
      : call.refuse({ rule: "stopped", why: "the call before it has stopped the work." });
  });
}

/** Another write between its two looks at the state would be taken for a violation. */
function comparesStates(contract: Contract): boolean {
  return contract.form === "ensureChange" && isEnforced(contract);
}
