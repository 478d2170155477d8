import { Recent } from "../base/recent.ts";
import { fingerprint } from "../schema/fingerprint.ts";
import { IdempotencyKeys } from "./idempotency-keys.ts";

const MOST_KEYS = 1000;

/**
 * The idempotency keys of a session that has no end and is never resumed. A new key is random, so no key need be
 * remembered to keep it from being given twice. Keys are remembered only to give a failed call its key again.
 */
export class RecentKeys extends IdempotencyKeys {
  /** For each of the latest keys that were given, the fingerprint of its call. */
  readonly #given = new Recent<string>(MOST_KEYS);
  /** The same for the keys of the latest calls that did not succeed. */
  readonly #released = new Recent<string>(MOST_KEYS);

  get bytes(): number {
    return this.#given.bytes + this.#released.bytes;
  }

  override take(identity: unknown): string {
    const call = fingerprint(identity);
    const key = this.#releasedKeyOf(call) ?? fingerprint(crypto.randomUUID());
    this.#released.delete(key);
    this.#given.set(key, call);
    return key;
  }

  override reserve(key: string): void {
    move(key, this.#released, this.#given);
  }

  override release(key: string): void {
    move(key, this.#given, this.#released);
  }

  halve(): void {
    this.#given.halve();
    this.#released.halve();
  }

  #releasedKeyOf(call: string): string | undefined {
    for (const [key, each] of this.#released) if (each === call) return key;
    return undefined;
  }
}

function move(key: string, from: Recent<string>, to: Recent<string>): void {
  const call = from.get(key);
  from.delete(key);
  if (call) to.set(key, call);
}
