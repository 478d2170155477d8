import { type Context, ContextKey } from "../context/context.ts";

type Outcomes = Map<object, Promise<unknown>>;

/** The outcomes of the calls that code has awaited so far in a run, the innermost attempt's first. */
export const AWAITED = new ContextKey<readonly Outcomes[]>("awaited calls");

/** A context whose awaited calls are forgotten unless they are kept, so that another attempt can await them afresh. */
export function withProvisionalAwaits(outer: Context): { context: Context; keep(): void } {
  const around = AWAITED.get(outer) ?? [];
  const own: Outcomes = new Map();
  return {
    context: AWAITED.set(outer, [own, ...around]),
    keep() {
      for (const [call, outcome] of own) around[0]?.set(call, outcome);
    },
  };
}
