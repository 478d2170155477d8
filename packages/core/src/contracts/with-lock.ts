import { misconfigured, ProvisoError } from "../base/errors.ts";
import { thenIfAsync } from "../base/maybe-async.ts";
import { isObservable } from "../base/observable.ts";
import { isThenable } from "../base/type-guards.ts";
import { ambient, codeToJoin, currentSettings } from "../context/ambient.ts";
import { warn } from "../context/warn.ts";
import { Lock, LockRefused } from "../locks/lock.ts";
import { LOCK_LOST, lapseWarning, lockKeys } from "../locks/lock-keys.ts";
import type { Method } from "./declarations.ts";
import { type Duties, returnsPromise } from "./duties.ts";

/** The method inside its tool's lock, if that has one. */
export function withLock(method: Method, duties: Duties): Method {
  const { options, origin } = duties;
  const option = options?.lock;
  if (option === undefined) return method;

  return function (...args) {
    const around = ambient.getStore();
    const context = codeToJoin()?.context;
    const settings = currentSettings();
    const onWait = () => {
      if (returnsPromise(duties)) return context?.emit({ type: "waiting" });
      const message = `${origin} is not async, so it cannot wait for its lock. Make the method async.`;
      throw settings.locks ? misconfigured(message) : new ProvisoError("busy", message);
    };
    const holding = (lock: Lock) => {
      const release = () => {
        if (lock.hasLapsed) warn(lapseWarning(origin), context);
        lock.release();
      };
      let result: unknown;
      try {
        result = ambient.run({ ...around, lock }, () => method.apply(this, args));
        // An ORM's query starts when it is awaited, so that is done here, inside the lock.
        return isThenable(result)
          ? ambient.run({ ...around, lock }, async () => finished(await result, origin)).finally(release)
          : finished(result, origin);
      } finally {
        if (!isThenable(result)) release();
      }
    };
    const taken = Lock.take(lockKeys(option, this, args, origin), {
      outer: around?.lock,
      settings,
      signal: context?.signal,
      onWait,
    });
    return thenIfAsync(taken, holding);
  };
}

/** Throws for a result whose work has not started, and so would be done outside the lock. */
function finished(result: unknown, origin: string): unknown {
  refuseGenerator(result, origin);
  if (!isObservable(result)) return result;
  throw misconfigured(
    `${origin} gives an Observable, whose work would start after its lock is released. Make the method async, and await lastValueFrom in it.`,
  );
}

/** Throws for a locked method's generator. Holding the lock until it ends would hold it for ever if nobody finished it. */
export function refuseGenerator(result: unknown, origin: string): void {
  if (/^\[object (Async)?Generator\]$/.test(Object.prototype.toString.call(result)))
    throw misconfigured(
      `${origin} gives a generator, whose work would start after its lock is released. Return an array, or move the work that needs the lock to a locked method that the generator calls.`,
    );
}

/** The method's body, which does not start if its lock was lost while its preconditions ran. */
export function unlessLockLost(body: Method, { options }: Duties): Method {
  if (options?.lock === undefined) return body;
  return function (...args) {
    if (ambient.getStore()?.lock?.hasLapsed) throw new LockRefused(LOCK_LOST);
    return body.apply(this, args);
  };
}
