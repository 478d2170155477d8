import type { LockOption } from "../locks/lock-keys.ts";
import type { ToolOptions } from "./tool-options.ts";

/**
 * An override's options over its parent's. Those that list what is protected add up, since leaving an item out of a
 * list does not say that it is no longer wanted. Any other option that the override gives replaces the parent's.
 */
export function inheritedOptions(parent: ToolOptions, own: ToolOptions): ToolOptions {
  return {
    ...parent,
    ...own,
    ...(parent.bound && own.bound && { bound: [...new Set([...parent.bound, ...own.bound])] }),
    ...(parent.redact && own.redact && { redact: [parent.redact, own.redact].flat() }),
    ...(parent.lock && own.lock && parent.lock !== own.lock && { lock: bothLocks(parent.lock, own.lock) }),
  };
}

function bothLocks(...locks: LockOption<unknown, unknown[]>[]): ToolOptions["lock"] {
  return function (this: unknown, ...args: unknown[]) {
    return locks.flatMap((lock) => (typeof lock === "string" ? lock : lock.apply(this, args)));
  };
}
