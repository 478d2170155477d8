/** What an entry takes at most: a fingerprint for its key, one for its value, and its room in the `Map`. */
const ENTRY_BYTES = 200;

/** A map from fingerprints to small values, which drops its oldest entry when it has more than `most`. */
export class Recent<Value> extends Map<string, Value> {
  constructor(private readonly most: number) {
    super();
  }

  get bytes(): number {
    return this.size * ENTRY_BYTES;
  }

  override set(key: string, value: Value): this {
    this.delete(key);
    super.set(key, value);
    this.#keep(this.most);
    return this;
  }

  /** Drops the older half. */
  halve(): void {
    this.#keep(this.size >> 1);
  }

  #keep(count: number): void {
    if (this.size <= count) return;
    for (const key of this.keys()) {
      this.delete(key);
      if (this.size <= count) return;
    }
  }
}
