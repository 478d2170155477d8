import { misconfigured } from "../base/errors.ts";
import { type Call, defineCall, type Work } from "../run/call.ts";
import { compileAll, compilerOf } from "../run/compile.ts";
import { planAround, runStage } from "../stages/stage.ts";

/** Runs stages in order, each on the value of the one before. A plain function is a stage too. */
export function pipe<A, Input = unknown>(a: Work<A, Input>): Call<A, Input>;
export function pipe<A, B, Input = unknown>(a: Work<A, Input>, b: Work<B, A>): Call<B, Input>;
export function pipe<A, B, C, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
): Call<C, Input>;
export function pipe<A, B, C, D, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
): Call<D, Input>;
export function pipe<A, B, C, D, E, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
  e: Work<E, D>,
): Call<E, Input>;
export function pipe<A, B, C, D, E, F, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
  e: Work<E, D>,
  f: Work<F, E>,
): Call<F, Input>;
export function pipe<A, B, C, D, E, F, G, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
  e: Work<E, D>,
  f: Work<F, E>,
  g: Work<G, F>,
): Call<G, Input>;
export function pipe<A, B, C, D, E, F, G, H, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
  e: Work<E, D>,
  f: Work<F, E>,
  g: Work<G, F>,
  h: Work<H, G>,
): Call<H, Input>;
export function pipe<A, B, C, D, E, F, G, H, I, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
  e: Work<E, D>,
  f: Work<F, E>,
  g: Work<G, F>,
  h: Work<H, G>,
  i: Work<I, H>,
): Call<I, Input>;
export function pipe<A, B, C, D, E, F, G, H, I, J, Input = unknown>(
  a: Work<A, Input>,
  b: Work<B, A>,
  c: Work<C, B>,
  d: Work<D, C>,
  e: Work<E, D>,
  f: Work<F, E>,
  g: Work<G, F>,
  h: Work<H, G>,
  i: Work<I, H>,
  j: Work<J, I>,
): Call<J, Input>;
export function pipe(...works: unknown[]): Call<unknown> {
  if (works.length === 0) throw misconfigured("pipe needs at least one stage.");
  const compilers = works.map((work, index) => compilerOf(`Stage ${index + 1} of pipe`, work));
  return defineCall(async (settings, problems) => {
    const stages = await compileAll(compilers, settings, problems);
    return {
      plan: planAround({ kind: "pipe" }, stages),
      async predict(input) {
        let known = input;
        for (const stage of stages) known = await stage.predict?.(known);
        return known;
      },
      reject: stages.at(-1)?.reject,
      async execute(input, context) {
        let value = input;
        for (const stage of stages) value = await runStage(stage, value, context);
        return value;
      },
    };
  });
}
