import type { Rule } from "../base/options.ts";
import { isPlainData } from "../base/plain-data.ts";
import { fingerprint } from "../schema/fingerprint.ts";

/**
 * Types `caller` everywhere.
 * @example declare module "proviso" { interface Register { caller: User } }
 */
// biome-ignore lint/suspicious/noEmptyInterface: users add to it.
export interface Register {}

/** On whose behalf work is done. It is `unknown` until {@link Register} says otherwise. */
export type Caller = Register extends { caller: infer Registered } ? Registered : unknown;

export const isCaller: Rule = [
  "plain data, such as { id: user.id }, and not an instance of a class",
  (value) => isPlainData(value),
];

/** A caller, with what it is known by. Both are fixed when they are first read, which is before any tool runs. */
export class KnownCaller {
  #identity: string | undefined;
  #digest: string | undefined;

  private constructor(readonly value: unknown) {}

  static of(value: unknown): KnownCaller | undefined {
    return value === undefined || value === null ? undefined : new KnownCaller(value);
  }

  /** Who it is: a fingerprint of its `id`, or without one, of all of it. It owns histories, runs and conversations. */
  get identity(): string {
    const { id } = Object(this.value);
    this.#identity ??= id === undefined || id === null ? this.digest : fingerprint({ id });
    return this.#identity;
  }

  /** A fingerprint of all of it, for cache keys, since a change of role may change an answer. */
  get digest(): string {
    this.#digest ??= fingerprint(this.value);
    return this.#digest;
  }
}

/** A key of some work, made the caller's own. With no caller it stays as it is, since such keys are stored. */
export function ownedBy<Key>(caller: KnownCaller | undefined, key: Key): Key | [Key, string] {
  return caller ? [key, caller.identity] : key;
}
