// In `cache(parallel([vote, vote, vote]))`, or in a loop that drafts until a critic agrees, one step is asked several
// times, and each answer may differ. So within one execution of a `cache`, each asking of a step has a number, and an
// entry of its own. Number 0 has the step's plain key.
import { type Context, ContextKey } from "../context/context.ts";
import type { Asking, Askings } from "../settings/cache-store.ts";

export const ASKINGS = new ContextKey<Askings>("askings of cached steps");

/** The askings of a whole execution. Each is given the lowest number that is free. */
export class AllAskings implements Askings {
  readonly #counts = new Map<string, number>();
  readonly #released = new Map<string, number[]>();

  take(key: string): Asking {
    const count = this.#counts.get(key) ?? 0;
    const number = this.#released.get(key)?.pop() ?? count;
    if (number === count) this.#counts.set(key, count + 1);
    let isReleased = false;
    const release = () => {
      if (!isReleased)
        this.#released.set(
          key,
          [...(this.#released.get(key) ?? []), number].sort((a, b) => b - a),
        );
      isReleased = true;
    };
    return { number, release };
  }
}

/** Gives the askings of each item of one `each`. Equal items share their numbers, and so their entries. */
export function askingsByItem(outer: Askings): () => Askings {
  const shared = new Map<string, number>();
  return () => {
    const own = new AllAskings();
    return {
      take(key) {
        const { number: place, release } = own.take(key);
        const number = shared.get(`${key} ${place}`) ?? outer.take(key).number;
        shared.set(`${key} ${place}`, number);
        return { number, release };
      },
    };
  };
}

/** The context of an attempt. If it fails, `release` lets the next attempt's answers take the places of its own. */
export function withProvisionalAskings(context: Context): { context: Context; release(): void } {
  const outer = ASKINGS.get(context);
  const taken: Asking[] = [];
  const own = outer && { take: (key: string) => taken[taken.push(outer.take(key)) - 1] as Asking };
  return {
    context: ASKINGS.set(context, own),
    release() {
      for (const asking of taken) asking.release();
    },
  };
}
