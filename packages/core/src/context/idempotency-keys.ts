import { fingerprint } from "../schema/fingerprint.ts";

/** The idempotency keys of the calls that are under way or have succeeded. */
export class IdempotencyKeys {
  /** Those of an earlier session, which are taken too. */
  earlier: IdempotencyKeys | undefined;
  #taken: Set<string> | undefined;

  constructor(private readonly salt: string) {}

  /** A key for a call. Identical calls have keys of their own, but one that has been released is given again. */
  take(identity: unknown): string {
    const base = fingerprint([this.salt, identity]);
    for (let count = 0; ; count++) {
      const key = count === 0 ? base : fingerprint([base, count]);
      if (!this.#has(key)) {
        this.reserve(key);
        return key;
      }
    }
  }

  /** Notes a key that an earlier process took. */
  reserve(key: string): void {
    this.#taken ??= new Set();
    this.#taken.add(key);
  }

  release(key: string): void {
    this.#taken?.delete(key);
  }

  #has(key: string): boolean {
    return !!this.#taken?.has(key) || (!!this.earlier && this.earlier.#has(key));
  }
}
