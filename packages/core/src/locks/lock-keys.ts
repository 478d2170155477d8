import { messageOf, misconfigured } from "../base/errors.ts";
import { is } from "../base/options.ts";

/** What calls must not share while they run. A call that needs several keys gives a list. */
type LockKey = string | number | readonly (string | number)[];

/** A fixed key, or a function of the call's arguments that gives one. */
export type LockOption<This, Args extends unknown[]> = string | ((this: This, ...args: Args) => LockKey);

/** The keys of a call. They are sorted, so that calls which need the same ones cannot each hold a part. */
export function lockKeys(
  option: LockOption<unknown, unknown[]>,
  self: unknown,
  args: unknown[],
  origin: string,
): string[] {
  let keys: unknown[];
  try {
    keys = [typeof option === "string" ? option : option.apply(self, args)].flat();
  } catch (cause) {
    throw misconfigured(`The lock of ${origin} threw, so the call did not run: ${messageOf(cause)}`, cause);
  }
  if (keys.length === 0 || !keys.every((key) => is.text[1](key) || Number.isFinite(key)))
    throw misconfigured(
      `The lock of ${origin} must give text, a number or a list of them, and must not be async.`,
    );
  return [...new Set(keys.map(String))].sort();
}

export const LOCK_LOST = "it lost its lock. Try again.";

export function lapseWarning(origin: string): string {
  return `The lease on the lock of ${origin} lapsed while it ran, so a call in another process may have overlapped it.`;
}
