import type { Tool } from "../tools/offer.ts";
import type { Outcome } from "./outcome.ts";

/** A place in a {@link TurnOrder}. */
export interface Ticket {
  /** Absent if the turn has come at once. It gives false if the place was lost. */
  wait?: Promise<boolean>;
  /**
   * Ends the turn, or gives up the place, after which `wait` holds nobody back. Only the first call counts.
   * @param isLast Those that are waiting for the turn lose their places.
   */
  end(isLast?: boolean): void;
}

interface Waiter {
  isAlone: boolean;
  state: "waiting" | "running" | "ended";
  wake?(hasTurn: boolean): void;
}

/** Gives turns in the order of asking. They overlap, but one that is taken alone waits for all before it. */
export class TurnOrder {
  readonly #waiting: Waiter[] = [];
  #running = 0;
  #isOneAlone = false;

  get isBusy(): boolean {
    return this.#running > 0;
  }

  take(isAlone: boolean): Ticket {
    const place: Waiter = { isAlone, state: "waiting" };
    const end = (isLast = false) => {
      const wasRunning = place.state === "running";
      if (wasRunning) this.#running--;
      for (const ended of wasRunning && isLast ? [place, ...this.#waiting] : [place]) {
        ended.state = "ended";
        ended.wake?.(false);
      }
      this.#admit();
    };
    this.#waiting.push(place);
    this.#admit();
    if (place.state === "running") return { end };
    const wait = new Promise<boolean>((wake) => {
      place.wake = wake;
    });
    return { wait, end };
  }

  /** Lets reads overlap, and makes any other call wait for those before it and run alone. */
  async run(tool: Tool | undefined, work: () => Promise<Outcome>, beforeWait?: () => void): Promise<Outcome> {
    const turn = this.take(!!tool && tool.options.effect !== "read");
    let outcome: Outcome | undefined;
    try {
      if (turn.wait) beforeWait?.();
      await turn.wait;
      outcome = await work();
      return outcome;
    } finally {
      // Whoever made the call must hear of a stop, and be able to abort those that wait, before one of them starts.
      if (outcome?.stop && this.#waiting.length > 0) setImmediate(() => turn.end());
      else turn.end();
    }
  }

  #admit(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (next.state === "waiting") {
        if (this.#running > 0 && (next.isAlone || this.#isOneAlone)) return;
        this.#running++;
        this.#isOneAlone = next.isAlone;
        next.state = "running";
        next.wake?.(true);
      }
      this.#waiting.shift();
    }
  }
}
