import { misconfigured, ProvisoError } from "../base/errors.ts";
import { checkOption, checkOptions, is } from "../base/options.ts";
import type { Context } from "../context/context.ts";
import { runCallback } from "../context/user-code.ts";
import { warn } from "../context/warn.ts";
import { Call, defineCall } from "../run/call.ts";
import { type Compile, compilerOf } from "../run/compile.ts";
import type { Schema } from "../schema/schema.ts";
import type { Settings } from "../settings/settings.ts";
import { type Prediction, planAround, rejectItems, runStage, type Stage } from "../stages/stage.ts";
import { growingList, isContent } from "../step/question.ts";
import { mockable } from "./mock.ts";
import { compileStep, isPrompt, type Prompt, STEP_RULES, type StepOptions, type StepValue } from "./step.ts";

/** How a loop works. `schema` and `ensure` are about one item. */
export interface LoopOptions<S extends Schema | undefined = undefined> extends StepOptions<S> {
  /** Asked after each item. */
  until: (items: StepValue<S>[]) => boolean | Promise<boolean>;
  /** Items, past which it stops with `max_iterations`. Default: `limits.maxIterations`. */
  maxIterations?: number;
}

/** How a loop over a call works. */
interface RoundOptions<T> {
  /** Asked after each round, so the list is never empty. */
  until: (rounds: { at(index: 0 | -1): T } & T[]) => boolean | Promise<boolean>;
  /** Rounds, past which it stops with `max_iterations`. Default: `limits.maxIterations`. */
  maxIterations?: number;
  /** The loop's name in plans, traces and `mocks`. */
  label?: string;
}

/** What a loop repeats. */
interface Body {
  stage: Stage;
  /** Starts one execution of the loop. Gives the function that runs the round that follows `rounds`. */
  start(input: unknown, context: Context): (rounds: readonly unknown[]) => Promise<unknown>;
  predict(input: Prediction | undefined, rounds: readonly unknown[]): Promise<Prediction | undefined>;
  /** Gives the function that makes the list that `until` is shown, which it is free to change. */
  copier(): (rounds: readonly unknown[]) => unknown[];
}

const LOOP_RULES = { until: is.function, maxIterations: is.count, label: is.text };

const AS_WORK =
  "To repeat the function itself, each time on its last value, write loop(pipe(yourFunction), options).";

/**
 * Repeats a call until `until(rounds)`, and gives the value of each round. The first round is given the loop's input,
 * and each later one the value before it.
 * @example loop(pipe(revise, critique), { until: (rounds) => rounds.at(-1).isGood, maxIterations: 4 })
 */
export function loop<T extends Input, Input = unknown>(
  call: Call<T, Input>,
  options: RoundOptions<NoInfer<T>>,
): Call<T[], Input>;
/** Repeats a step, showing it the items it has given so far, until `until(items)`. Gives the items. */
export function loop<S extends Schema | undefined = undefined, Input = unknown>(
  prompt: Prompt<Input>,
  options: LoopOptions<S>,
): Call<StepValue<S>[], Input>;
export function loop(
  work: Call<unknown, never> | Prompt<never>,
  options: LoopOptions<Schema | undefined> | RoundOptions<never>,
): Call<unknown[], never> {
  if (work instanceof Call) {
    const misplaced = Object.keys(Object(options)).find((name) => name in STEP_RULES && name !== "label");
    if (misplaced && Reflect.get(options, misplaced) !== undefined)
      throw misconfigured(`loop: ${misplaced} is an option of a step. Give it to the step inside the loop.`);
    checkOptions("loop", options, LOOP_RULES);
  } else {
    checkOption("loop", "the prompt", work, [`${isPrompt[0]}, or else a call`, isPrompt[1]]);
    checkOptions("loop", options, { ...STEP_RULES, ...LOOP_RULES });
  }
  checkOption("loop", "until", options.until, is.function);
  const { until: ownUntil, maxIterations: ownMax, label, ...stepOptions } = options;
  const until = ownUntil as (rounds: unknown[]) => boolean | Promise<boolean>;

  const compile: Compile = async (settings, problems) => {
    const body = await (work instanceof Call
      ? callBody(work, settings, problems)
      : promptBody(work, stepOptions, settings, problems));
    const maxIterations = ownMax ?? settings.limits.maxIterations;
    return {
      plan: planAround({ kind: "loop", label, policy: { maxIterations } }, [body.stage], () => maxIterations),
      async predict(input) {
        const rounds: unknown[] = [];
        const copy = body.copier();
        while (rounds.length < maxIterations) {
          const known = await body.predict(input, rounds);
          if (!known) break;
          rounds.push(known.value);
          const [isDone] = await Promise.allSettled([(async () => until(copy(rounds)))()]);
          // An `until` that throws will say so when it is run.
          if (isDone.status === "rejected") break;
          if (isDone.value) return { value: rounds, isCertain: false };
        }
        return undefined;
      },
      async execute(input, context) {
        const rounds: unknown[] = [];
        const next = body.start(input, context);
        const copy = body.copier();
        while (rounds.length < maxIterations) {
          rounds.push(await next(rounds));
          if (await runCallback({ ...context, settings }, () => until(copy(rounds)))) return rounds;
        }
        throw new ProvisoError("max_iterations", `The loop was not done after ${maxIterations} iterations.`, {
          partial: rounds,
        });
      },
      reject: rejectItems("a loop", body.stage),
    };
  };
  return defineCall(mockable(label, compile));
}

async function callBody(call: Call<unknown, never>, settings: Settings, problems: string[]): Promise<Body> {
  const stage = await compilerOf("loop", call)(settings, problems);
  return {
    stage,
    start: (input, context) => (rounds) =>
      runStage(stage, rounds.length > 0 ? rounds.at(-1) : input, context),
    async predict(input, rounds) {
      const known = await stage.predict?.(
        rounds.length > 0 ? { value: rounds.at(-1), isCertain: false } : input,
      );
      // The next round's input is unknown, so an `each` inside cannot take its bound from this round's.
      if (!known) await stage.predict?.(undefined);
      return known;
    },
    copier: growingCopy,
  };
}

/** Keeps one copy of a list that grows by an item at a time. A new copy for each round would take quadratic time. */
function growingCopy(): (rounds: readonly unknown[]) => unknown[] {
  let copy: unknown[] = [];
  return (rounds) => {
    copy.push(rounds.at(-1));
    // It is made anew if `until` has changed it, as `pop` and `reverse` do.
    const isIntact =
      copy.length === rounds.length && Object.is(copy[0], rounds[0]) && Object.is(copy.at(-2), rounds.at(-2));
    if (!isIntact) copy = [...rounds];
    return copy;
  };
}

async function promptBody(
  prompt: Prompt<never>,
  options: StepOptions<Schema | undefined>,
  settings: Settings,
  problems: string[],
): Promise<Body> {
  const checked = typeof prompt === "function" ? refusingWork(prompt) : prompt;
  const stage = await compileStep(checked, options, settings, problems);
  return {
    stage,
    start(input, context) {
      const copy = growingList();
      return (items) => {
        const execute: Stage["execute"] = (_, inner) => stage.execute(input, inner, soFar(copy(items)));
        return runStage({ plan: stage.plan, execute }, input, context);
      };
    },
    predict: (input, items) => stage.predict(input, soFar([...items])),
    copier: () => (items) => [...items],
  };
}

/** A function that is given to `loop` writes the prompt. One that gives anything else was meant as the work to repeat. */
function refusingWork(prompt: (input: never) => unknown): Prompt<never> {
  const checked = async (input: never) => {
    const given = prompt(input);
    if (given instanceof Call)
      warn(
        `loop: a function that is given to it writes the prompt, and this one returned a call. ${AS_WORK} If the call does write the prompt, return resolve(call).`,
        undefined,
      );
    const content = await given;
    if (isContent[1](content)) return content as string;
    throw misconfigured(`loop: what the prompt function gives must be ${isContent[0]}. ${AS_WORK}`);
  };
  // A step goes by `length` to tell whether its prompt takes an input.
  return Object.defineProperty(checked, "length", { value: prompt.length });
}

function soFar(items: unknown[]) {
  return { data: items.length > 0 ? { answers_so_far: items } : {} };
}
