import type { Message } from "@proviso/core";
import { attached, startsWith } from "@proviso/core";

/**
 * Keeps what has been made of a transcript. Messages are only ever appended, so each turn need add just the new ones.
 * The state stays on the first message for as long as that lives, so make a fold once, at the top of a module.
 */
export class Fold<State> {
  readonly #byFirst = attached<Message, { seen: Message[]; state: State }>();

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
    if (known && startsWith(messages, known.seen)) {
      const added = messages.slice(known.seen.length);
      if (extend(known.state, added)) {
        for (const message of added) known.seen.push(message);
        return known.state;
      }
    }
    const state = create();
    if (first) this.#byFirst.set(first, { seen: messages.slice(), state });
    return state;
  }
}
