/** A number of bytes that several holders share. It only counts: its user decides what gives way when it is exceeded. */
export class Allowance<Holder> {
  /** The holder that was last counted longest ago comes first. */
  readonly #bytes = new Map<Holder, number>();
  #total = 0;

  constructor(private readonly limit: number) {}

  get isExceeded(): boolean {
    return this.#total > this.limit;
  }

  /** Notes what a holder takes now that it has been used, which makes it the latest. */
  use(holder: Holder, bytes: number): void {
    this.resize(holder, 0);
    this.resize(holder, bytes);
  }

  /** Notes what a holder takes, and leaves it in its place. One that takes nothing is dropped. */
  resize(holder: Holder, bytes: number): void {
    this.#total += bytes - (this.#bytes.get(holder) ?? 0);
    if (bytes > 0) this.#bytes.set(holder, bytes);
    else this.#bytes.delete(holder);
  }

  /** The holder that was used longest ago. There must be one, as there is when the allowance is exceeded. */
  oldest(): Holder {
    return this.#bytes.keys().next().value as Holder;
  }

  /** The holder that takes the most. There must be one. */
  largest(): Holder {
    let [largest, most] = [this.oldest(), 0];
    for (const [holder, bytes] of this.#bytes) if (bytes > most) [largest, most] = [holder, bytes];
    return largest;
  }
}
