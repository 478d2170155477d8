import type { Session } from "../context/session.ts";
import { TurnOrder } from "../tool-call/turn-order.ts";
import { BoundedSession } from "./bounded-session.ts";

/** A toolset may serve a process for months, so what it remembers is bounded. */
const MAX_CALLERS = 10_000;

/** What a toolset keeps for one caller, whose calls count as one run. */
export interface CallerState {
  session: Session;
  order: TurnOrder;
}

/** The callers that one toolset remembers. */
export class Callers {
  /** By identity and tenant, the one that called longest ago first. */
  readonly #states = new Map<string | undefined, CallerState>();

  /** The state of a caller, which is new if the caller is not among the latest `MAX_CALLERS`. */
  stateOf(caller: string | undefined): CallerState {
    const states = this.#states;
    const state = states.get(caller) ?? {
      session: new BoundedSession(),
      order: new TurnOrder(),
    };
    states.delete(caller);
    states.set(caller, state);
    if (states.size > MAX_CALLERS) states.delete(states.keys().next().value);
    return state;
  }
}
