import type { Message } from "@proviso/core";
import { startsWith } from "@proviso/core";

/** Keeps what has been made of a transcript. Messages are only ever appended, so each turn need add just the new ones. */
export class Fold<State> {
  readonly #byFirst = new WeakMap<Message, { seen: readonly Message[]; state: State }>();

  /**
   * The state for `messages`. `extend` adds to that of an earlier, shorter transcript, and gives false if it cannot.
   * `create` starts afresh.
   */
  of(
    messages: readonly Message[],
    extend: (state: State, added: Message[]) => boolean,
    create: () => State,
  ): State {
    const [first] = messages;
    const known = first && this.#byFirst.get(first);
    const goesOn =
      known && startsWith(messages, known.seen) && extend(known.state, messages.slice(known.seen.length));
    if (goesOn) {
      known.seen = messages.slice();
      return known.state;
    }
    const state = create();
    if (first) this.#byFirst.set(first, { seen: messages.slice(), state });
    return state;
  }
}
