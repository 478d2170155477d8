import { checkOption, is } from "../base/options.ts";
import { isThenable } from "../base/type-guards.ts";
import { type Caller, isCaller, KnownCaller } from "../settings/caller.ts";
import { ambient } from "./ambient.ts";

/** In a tool, a predicate or a check, on whose behalf the work is done. Undefined where there is no caller. */
export function caller(): Caller | undefined {
  const { code, actingAs } = ambient.getStore() ?? {};
  if (actingAs) return actingAs.caller?.value;
  code?.context.emit({ type: "caller_read" });
  return code?.context.settings.caller?.value;
}

/**
 * Sets the caller for ordinary code, and for the runs that it starts.
 * @example app.use((request, _response, next) => withCaller({ id: request.user.id }, next))
 */
export function withCaller<T>(
  value: Caller | undefined,
  work: () => T,
): T extends Promise<unknown> ? T : T extends PromiseLike<infer Value> ? Promise<Value> : T;
export function withCaller(value: unknown, work: () => unknown): unknown {
  checkOption("withCaller", "the caller", value, isCaller);
  checkOption("withCaller", "its second argument", work, is.function);
  const actingAs = { caller: KnownCaller.of(value), awaited: new WeakMap() };
  return ambient.run({ ...ambient.getStore(), actingAs }, () => {
    const result = work();
    // A call, or an ORM's query, starts only when it is awaited, which would be outside.
    return isThenable(result) && !(result instanceof Promise) ? (async () => await result)() : result;
  });
}
