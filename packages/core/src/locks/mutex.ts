/** Gives one key to one holder at a time, in the order of asking. */
export class Mutex<Holder> {
  holder: Holder | undefined;
  /** How often it has gone straight from one holder to the next. */
  handovers = 0;
  readonly #waiting = new Map<Holder, () => void>();

  constructor(private readonly onFree?: () => void) {}

  /** Takes it, if it is free. */
  tryTake(holder: Holder): boolean {
    this.holder ??= holder;
    return this.holder === holder;
  }

  /** Waits for it. One that gives up waiting must `leave`, like one that has had it. */
  wait(holder: Holder): Promise<void> {
    return new Promise((wake) => this.#waiting.set(holder, wake));
  }

  leave(holder: Holder): void {
    this.#waiting.delete(holder);
    if (this.holder !== holder) return;
    const [next, wake] = this.#waiting.entries().next().value ?? [];
    this.holder = next;
    if (next) {
      this.handovers++;
      this.#waiting.delete(next);
      wake?.();
    } else this.onFree?.();
  }
}
