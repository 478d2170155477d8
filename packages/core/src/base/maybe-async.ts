/** What work gives that waits only if it must. */
export type MaybeAsync<T> = T | Promise<T>;

/** Goes on at once from a value that is there, so that no other work can come between. */
export function thenIfAsync<T, Next>(
  value: MaybeAsync<T>,
  next: (value: T) => MaybeAsync<Next>,
): MaybeAsync<Next> {
  return value instanceof Promise ? value.then(next) : next(value);
}
