/** Keys may be made from a request, as a tenant's prefix is, so an owner's values are dropped when there are this many. */
const MOST_VARIANTS = 200;

/** Values that are worked out from an object and a key, kept for as long as the object lives. */
export class Derived<Value> {
  readonly #byOwner = new WeakMap<object, Map<string, Value>>();

  /** The kept value, or else what `make` gives. Nothing is kept if it throws. */
  of(owner: object, key: string, make: () => Value): Value {
    const known = this.#byOwner.get(owner)?.get(key);
    if (known !== undefined) return known;
    const value = make();
    let variants = this.#byOwner.get(owner);
    if (!variants || variants.size >= MOST_VARIANTS) {
      variants = new Map();
      this.#byOwner.set(owner, variants);
    }
    variants.set(key, value);
    return value;
  }
}
