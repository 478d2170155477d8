import type { Context } from "../context/context.ts";
import { RETRY_MEMORY } from "./memory.ts";

/**
 * Lets retried work start from the same state as its first attempt, when that state outlives an attempt. A
 * conversation's history is such a state: a retried send must not see the messages of its own failed attempt.
 */
export class Checkpoints<State> {
  /** The pieces of work of the failed attempt, in order, each with the state that it started from. */
  readonly #rewound = new Set<{ root: unknown; identity: string; state: State }>();

  /** @param leadsTo Whether `now` is `earlier` with nothing but additions. */
  constructor(private readonly leadsTo: (earlier: State, now: State) => boolean) {}

  /**
   * Gives the state that a piece of work starts from: the same as in its last attempt, or `now` if it is not a retry.
   */
  start(identity: string, now: State, context: Context): State {
    const memory = RETRY_MEMORY.get(context);
    const root = memory?.root;
    const [earlier] = this.#rewound;
    const isAgain =
      earlier && earlier.root === root && earlier.identity === identity && this.leadsTo(earlier.state, now);
    if (isAgain) this.#rewound.delete(earlier);
    else this.#rewound.clear();
    // The same object is reused, so that an outer `retry` sees all the attempts of an inner `retry` as one piece of
    // work.
    const piece = isAgain ? earlier : { root, identity, state: now };
    memory?.onRewind(() => this.#rewound.add(piece));
    return piece.state;
  }
}
