import { abortable } from "../base/abort.ts";
import { callbackFailure } from "../base/errors.ts";
import type { Context } from "../context/context.ts";
import type { Hook } from "../settings/hook.ts";

/** Calls one method of each hook in turn, and gives what they returned. */
export async function callHooks<Method extends Exclude<keyof Hook, "onEvent">>(
  { settings, signal }: Context,
  method: Method,
  ...args: Parameters<NonNullable<Hook[Method]>>
): Promise<unknown[]> {
  const results: unknown[] = [];
  for (const hook of settings.hooks) {
    const callback = hook[method];
    if (!callback) continue;
    const call = async () => {
      try {
        return await Reflect.apply(callback, hook, args);
      } catch (error) {
        throw callbackFailure(`The ${method} hook`, error);
      }
    };
    results.push(await abortable(signal, call));
  }
  return results;
}
