import type { AnyCheck, ChangeCheck } from "./checks.ts";

/** The postconditions of a `defineTool`. */
interface Postconditions<Input, Result> {
  ensure?: readonly AnyCheck<[result: Result, input: Input], object>[];
  ensureChange?: readonly ChangeCheck<Input, Result>[];
}

/**
 * Postconditions that were written for a whole result, for a tool that returns only what the model is shown of it.
 * Their predicates and messages get what `resultOf` gives.
 */
export function onWholeResult<Input, Result>(
  { ensure = [], ensureChange = [] }: Postconditions<Input, Result>,
  resultOf: (shown: unknown, input: object) => Result,
): { ensure: never[]; ensureChange: never[] } {
  const adapted = (part: unknown) =>
    typeof part === "function"
      ? (shown: unknown, input: object) => part(resultOf(shown, input), input)
      : part;
  return {
    ensure: ensure.map((check) => [check].flat().map(adapted) as never),
    ensureChange: ensureChange.map((check) => {
      const [before, ...rest] = [check].flat() as [(input: unknown) => unknown, ...unknown[]];
      return [async (input: unknown) => adapted(await before(input)), ...rest.map(adapted)] as never;
    }),
  };
}
