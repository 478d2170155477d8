import { abortable, cancelledBy, childSignal } from "../base/abort.ts";
import { ambient, type RunningCode } from "./ambient.ts";
import type { Context } from "./context.ts";

/** Runs the user's code in a context. It is awaited there, so that a call which it returns joins the run too. */
export async function runCode<T>(
  context: Context,
  work: () => T | PromiseLike<T>,
  isAgentBody = false,
): Promise<T> {
  const { signal, abort, release } = childSignal(context.signal);
  const code: RunningCode = { context: { ...context, signal }, isAgentBody, nested: new Set() };
  try {
    const inside = { code, lock: ambient.getStore()?.lock };
    const value = await abortable(signal, () => ambient.run(inside, async () => await work()));
    if (code.stop) throw code.stop;
    return value;
  } catch (error) {
    // Steps that the code left running must not carry on unseen. They stop at once, whatever their tools do.
    abort(cancelledBy(error));
    await Promise.all(code.nested);
    throw code.stop ?? error;
  } finally {
    // Those that it started and did not wait for must still hear of an abort.
    if (code.nested.size === 0) release();
    else Promise.all(code.nested).then(release);
  }
}

/** Runs code that serves a step, such as a check. What it awaits is a part of the run, but not of the answer. */
export function runCallback<T>(context: Context, callback: () => T | PromiseLike<T>): Promise<T> {
  return runCode({ ...context, toolDepth: context.toolDepth + 1 }, callback);
}

/** Calls the user's code before a run. If that tries to start work, none starts, and this gives nothing. */
export async function withoutRuns<T>(code: () => T | PromiseLike<T>): Promise<{ value: T } | undefined> {
  const planning = { wasAsked: false };
  try {
    const value = await ambient.run({ planning }, async () => await code());
    return planning.wasAsked ? undefined : { value };
  } catch (error) {
    if (planning.wasAsked) return undefined;
    throw error;
  }
}
