/** What V8 takes for an object or a list, for each of its properties or items, and for a string besides its characters. */
const OBJECT = 64;
const SLOT = 16;
const STRING = 56;
/** V8 copies a substring that is shorter than this. A longer one points into the string that it was cut from. */
const SHORTEST_SLICE = 13;
/** A string of this length is worth sharing among the places that have it. */
const SHORTEST_SHARED = 256;

/**
 * Estimates the bytes that some data takes, at two for each character, before that data is kept for long.
 *
 * `page.slice(0, 100)` keeps all of `page` alive, and nothing tells it from another short string. So each string that
 * is weighed is replaced, where it stands, with an equal one that keeps nothing else alive. An instance of a class
 * other than `Map`, `Set` or a typed array is not looked into, since it may lead to a whole application.
 */
export class Scale {
  /** The weight of all that has been added. */
  bytes = 0;
  readonly #objects = new Set<object>();
  readonly #strings = new Map<string, string>();

  /** @param limit Weighing stops once `bytes` is past this. */
  constructor(private readonly limit = Number.POSITIVE_INFINITY) {}

  /** Weighs a value, and gives what to keep of it: the same object, or an equal string. */
  add<T>(value: T): T {
    const pending: object[] = [];
    const kept = this.#meet(value, pending);
    for (let next = pending.pop(); next && this.bytes <= this.limit; next = pending.pop())
      this.#open(next, pending);
    return kept as T;
  }

  #meet(value: unknown, pending: object[]): unknown {
    this.bytes += SLOT;
    if (this.bytes > this.limit) return value;
    if (typeof value === "string") return this.#detached(value);
    if (typeof value === "object" && value !== null && !this.#objects.has(value)) {
      this.bytes += OBJECT;
      this.#objects.add(value);
      pending.push(value);
    }
    return value;
  }

  #detached(text: string): string {
    const isShared = text.length >= SHORTEST_SHARED;
    const known = isShared ? this.#strings.get(text) : undefined;
    if (known) return known;
    this.bytes += (text.length < SHORTEST_SLICE ? SLOT : STRING) + 2 * text.length;
    if (text.length < SHORTEST_SLICE || this.bytes > this.limit) return text;
    // To cut the joined string, V8 must first copy its characters into a new one.
    const copy = ` ${text}`.slice(1);
    if (isShared) this.#strings.set(copy, copy);
    return copy;
  }

  #open(object: object, pending: object[]): void {
    if (ArrayBuffer.isView(object)) this.bytes += object.byteLength;
    else if (object instanceof Map || object instanceof Set) {
      // A key cannot be replaced where it stands, so it is only weighed.
      for (const entry of object.entries()) this.#meet(entry, pending);
    } else if (Array.isArray(object)) {
      for (let at = 0; at < object.length; at++) this.#replace(object, at, object[at], pending);
    } else if (Object.getPrototypeOf(Object.getPrototypeOf(object) ?? object) === null) {
      for (const key of Object.keys(object)) {
        this.bytes += 2 * key.length;
        // Reading the descriptor runs no getter.
        this.#replace(object, key, Object.getOwnPropertyDescriptor(object, key)?.value, pending);
      }
    }
  }

  #replace(holder: object, key: string | number, value: unknown, pending: object[]): void {
    const kept = this.#meet(value, pending);
    if (typeof kept === "string" && kept.length >= SHORTEST_SLICE) Reflect.set(holder, key, kept);
  }
}
