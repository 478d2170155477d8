import { setMaxListeners } from "node:events";
import { ProvisoError } from "./errors.ts";

/** Timers overflow, and fire at once, beyond this. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** The error that an aborted signal ends work with. */
export function abortError({ reason }: AbortSignal): ProvisoError {
  return reason instanceof ProvisoError
    ? reason
    : new ProvisoError("aborted", "The run was aborted.", { cause: reason });
}

/** What to abort work with, when other work beside it has failed. */
export function cancelledBy(failure: unknown): ProvisoError {
  return new ProvisoError("aborted", "It was cancelled, because work beside it failed.", { cause: failure });
}

export function stopIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw abortError(signal);
}

/** Starts `work`, and rejects as soon as the signal fires, even if the work ignores it. */
export function abortable<T>(signal: AbortSignal, work: () => T | PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    stopIfAborted(signal);
    const onAbort = () => reject(abortError(signal));
    const succeed = (value: T) => {
      signal.removeEventListener("abort", onAbort);
      resolve(value);
    };
    const fail = (error: unknown) => {
      signal.removeEventListener("abort", onAbort);
      reject(error);
    };
    signal.addEventListener("abort", onAbort, { once: true });
    // Every request and call comes through here, and `finally` would make four more promises.
    try {
      Promise.resolve(work()).then(succeed, fail);
    } catch (error) {
      fail(error);
    }
  });
}

/** Calls `action` after a time. Gives the function that cancels it. */
export function after(ms: number, action: () => void): () => void {
  const timer = setTimeout(action, Math.min(ms, MAX_TIMER_MS));
  return () => clearTimeout(timer);
}

export async function sleep(ms: number, signal: AbortSignal): Promise<void> {
  let cancel: (() => void) | undefined;
  try {
    await abortable(
      signal,
      () =>
        new Promise<void>((wake) => {
          cancel = after(ms, wake);
        }),
    );
  } finally {
    cancel?.();
  }
}

/** A signal that follows its parents, and can be aborted alone. */
export interface ChildSignal {
  signal: AbortSignal;
  abort(reason: unknown): void;
  /** Stops it following. */
  release(): void;
}

export function childSignal(...parents: (AbortSignal | undefined)[]): ChildSignal {
  const controller = new AbortController();
  // Many calls may wait on one signal at once, which is no leak.
  setMaxListeners(0, controller.signal);
  const follow = () => controller.abort(parents.find((parent) => parent?.aborted)?.reason);
  if (parents.some((parent) => parent?.aborted)) follow();
  for (const parent of parents) parent?.addEventListener("abort", follow, { once: true });
  return {
    signal: controller.signal,
    abort: (reason: unknown) => controller.abort(reason),
    release() {
      for (const parent of parents) parent?.removeEventListener("abort", follow);
    },
  };
}
