import { abortable, stopIfAborted } from "./abort.ts";

interface Observable {
  subscribe(observer: { next(value: unknown): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/** Whether a value is an `Observable` of rxjs, or of any library that follows the same convention. */
export function isObservable(value: unknown): value is Observable {
  if (typeof value !== "object" || value === null || !("subscribe" in value)) return false;
  return "@@observable" in value || (Reflect.get(Symbol, "observable") ?? "@@observable") in value;
}

/** Subscribes, which is what starts a cold `Observable`'s work, and gives its last value. */
export function lastValueOf(source: Observable, signal: AbortSignal): Promise<unknown> {
  stopIfAborted(signal);
  let subscription: { unsubscribe(): void } | undefined;
  let last: unknown;
  const ended = () =>
    new Promise((resolve, error) => {
      const next = (value: unknown) => {
        last = value;
      };
      subscription = source.subscribe({ next, error, complete: () => resolve(last) });
    });
  return abortable(signal, ended).finally(() => subscription?.unsubscribe());
}
