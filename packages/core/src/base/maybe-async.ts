import { isThenable } from "./type-guards.ts";

/** What work gives that waits only if it must. */
export type MaybeAsync<T> = T | Promise<T>;

/** `instanceof` would take an async function's promise for a value, where a library has replaced the global `Promise`. */
export const isPending = isThenable as <T>(value: MaybeAsync<T>) => value is Promise<T>;

/** Goes on at once from a value that is there, so that no other work can come between. */
export function thenIfAsync<T, Next>(
  value: MaybeAsync<T>,
  next: (value: T) => MaybeAsync<Next>,
): MaybeAsync<Next> {
  return isPending(value) ? value.then(next) : next(value);
}
