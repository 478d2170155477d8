import type { Context } from "../context/context.ts";
import { RETRY_MEMORY } from "./memory.ts";

/** For state that outlives an attempt, such as a transcript: lets work that is tried again start where it did before. */
export class Checkpoints<State> {
  /** The work of a failed attempt, in order, each piece with the state that it started from. */
  readonly #rewound = new Set<{ root: unknown; identity: string; state: State }>();

  /** @param leadsTo Whether the state now has only grown from an earlier one. */
  constructor(private readonly leadsTo: (earlier: State, now: State) => boolean) {}

  /** The state that a piece of work starts from: that of its last attempt, or else `now`. */
  start(identity: string, now: State, context: Context): State {
    const memory = RETRY_MEMORY.get(context);
    const root = memory?.root;
    const [earlier] = this.#rewound;
    const isAgain =
      earlier && earlier.root === root && earlier.identity === identity && this.leadsTo(earlier.state, now);
    if (isAgain) this.#rewound.delete(earlier);
    else this.#rewound.clear();
    // An outer retry hears of each attempt of an inner one, and they are all one piece of work.
    const piece = isAgain ? earlier : { root, identity, state: now };
    memory?.onRewind(() => this.#rewound.add(piece));
    return piece.state;
  }
}
