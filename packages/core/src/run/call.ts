import { ambient } from "../context/ambient.ts";
import { JOURNAL } from "../context/durable.ts";
import { AWAITED } from "../stages/awaited.ts";
import { noteAwaited, noteMade } from "../stages/dropped-input.ts";
import { type Compile, callCompilers } from "./compile.ts";
import { Execution } from "./execution.ts";
import { isRunning } from "./nesting.ts";
import { valueOrThrow } from "./run-result.ts";

const awaitedOutsideRuns = new WeakMap<object, Promise<unknown>>();

/**
 * A description of work that turns an `Input` into a `T`. Building one does nothing. Awaiting it runs it once and
 * remembers the outcome; `resolve` and `run` start afresh each time.
 */
export class Call<T, Input = unknown> implements PromiseLike<T> {
  /** Carries the types. It has no value at run time. */
  declare readonly "~types": (input: Input) => T;

  // biome-ignore lint/suspicious/noThenProperty: a call is meant to be awaited.
  then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    // The outcome is remembered for each run, so that runs which share a call never see each other's outcomes.
    const { code, actingAs } = ambient.getStore() ?? {};
    const context = code?.context;
    // A call that awaits itself would wait for ever for its remembered outcome, so it runs again instead, up to
    // `maxDepth`.
    const inRun = context && (isRunning(this, context) ? [] : (AWAITED.get(context) ?? []));
    // Code that acts for a caller has a separate memory, so that one caller never sees another's outcomes.
    const memories = actingAs ? (inRun ? [] : [actingAs.awaited]) : (inRun ?? [awaitedOutsideRuns]);
    const outcome =
      memories.find((memory) => memory.has(this))?.get(this) ??
      new Execution(this, {}, { isAwaited: true }).start().then(valueOrThrow);
    memories[0]?.set(this, outcome);
    if (context) {
      JOURNAL.get(context)?.onAwait(outcome, context);
      noteAwaited(outcome, context);
    }
    return (outcome as Promise<T>).then(onValue, onError);
  }
}

/** A call, or a function in its place. Calls awaited inside the function belong to the run. */
export type Work<T, Input = unknown> = Call<T, Input> | ((input: Input) => T | PromiseLike<T>);

export function defineCall<T, Input>(compile: Compile): Call<T, Input> {
  const call = new Call<T, Input>();
  callCompilers.set(call, compile);
  noteMade(call);
  return call;
}

/** What a call or a function gives. */
export type ValueOf<W> =
  W extends Call<infer T, never> ? T : W extends (input: never) => infer T ? Awaited<T> : never;

type Taking<W> = W extends Call<unknown, infer Input> | ((input: infer Input) => unknown)
  ? (input: Input) => void
  : never;

/** The input that each of a union of calls and functions can take. */
export type InputOfAll<W> = [Taking<W>] extends [(input: infer Input) => void] ? Input : never;
