import { attached } from "../base/attached.ts";
import { misconfigured } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import { runCode } from "../context/user-code.ts";
import type { Settings, TimeLimit } from "../settings/settings.ts";
import { noteCompiled, watchingInput } from "../stages/dropped-input.ts";
import type { Stage } from "../stages/stage.ts";

/** Resolves a call's settings into a stage. What would keep it from running is added to `problems`. */
export type Compile = (settings: Settings, problems: string[]) => Promise<Stage>;

/** How each call is compiled. */
export const callCompilers = attached<object, Compile>();

const choosers = new WeakSet<object>();

/**
 * Marks a call that chooses its own caller, and so evaluates the run's `bind` itself. The run cannot do that for the
 * call, because the run may have no caller.
 */
export function choosingItsCaller<T extends object>(call: T): T {
  choosers.add(call);
  return call;
}

export function choosesItsCaller(work: unknown): boolean {
  return choosers.has(work as object);
}

/**
 * The limit of each `timeout` call. A `timeout` around all of a run's work also limits the wait for the run's `bind`.
 */
export const timeLimits = attached<object, TimeLimit>();

/** How to compile work that was given to `where`. Throws if it is not work. */
export function compilerOf(where: string, work: unknown): Compile {
  if (typeof work === "function")
    return async (settings) => functionStage(work as (input: unknown) => unknown, settings);
  const compile = isRecord(work) && callCompilers.get(work);
  if (compile)
    return async (settings, problems) => {
      const stage = await compile(settings, problems);
      noteCompiled(work, stage.plan);
      return stage;
    };
  // Nobody will await this promise now. If it rejected, the process would crash before the error below was seen.
  if (work instanceof Promise) work.catch(() => {});
  const hint = work instanceof Promise ? " A promise has already started: pass () => theWork() instead." : "";
  throw misconfigured(`${where} takes a call, such as step("…"), or a function.${hint}`);
}

function functionStage(work: (input: unknown) => unknown, settings: Settings): Stage {
  return {
    plan: { kind: "function", ...(work.name && { label: work.name }), maxModelRequests: null, stages: [] },
    execute: (input, context) =>
      watchingInput({ work, input }, { ...context, settings }, (own) => runCode(own, () => work(input))),
  };
}

export async function compileAll(
  compilers: readonly Compile[],
  settings: Settings,
  problems: string[],
): Promise<Stage[]> {
  const stages: Stage[] = [];
  for (const compile of compilers) stages.push(await compile(settings, problems));
  return stages;
}

/** Whether a list or a record has calls in it, as when code has mapped items to steps and not awaited them. */
export function holdsCalls(value: unknown): boolean {
  const isPlain = isRecord(value) && Object.getPrototypeOf(value) === Object.prototype;
  // A getter of the user's must not run.
  const items: unknown[] = Array.isArray(value)
    ? value
    : Object.values(isPlain ? Object.getOwnPropertyDescriptors(value) : {}).map((each) => each.value);
  return items.some((item) => isRecord(item) && callCompilers.get(item));
}
