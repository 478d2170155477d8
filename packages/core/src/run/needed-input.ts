// The types that make it a compile error to give `run` or `resolve` no `input` for a call that certainly needs one.

/**
 * Any of these options turns the check off. Besides `input`, a mock or a journal may replace the work that reads the
 * input.
 */
type Excuse = "input" | "mocks" | "id";

/** Accepts any value. It exists so that TypeScript infers `Param` from the argument through `Pattern`. */
export type Inferring<Param, Pattern = Param> = [Param] extends [never] ? Pattern : unknown;

/**
 * An error where an input is missing, and otherwise any value.
 * @template Needed The call's input, inferred under the constraint `{}`. Where the input may be undefined, or is a type
 * parameter, TypeScript gives the constraint itself, so generic code is never refused.
 * @template Given The keys of the options.
 * @template Options Their type, which may be `any`.
 */
export type InputCheck<Needed, Given, Options> = [Extract<Given, Excuse>] extends [never]
  ? 0 extends 1 & Options
    ? unknown
    : NonNullable<unknown> extends Needed
      ? unknown
      : Missing<Needed>
  : unknown;

type Missing<Needed> = [Needed] extends [never]
  ? unknown
  : [Extract<Needed, Mocked>] extends [never]
    ? { "This call needs an input. Pass { input } in the options.": never }
    : unknown;

/**
 * Marks `Input` as not required, for a mocked call. It and `Input` are assignable to each other, so only `InputCheck`
 * notices.
 */
export type Unneeded<Input> = Input | (Input & Mocked);

interface Mocked {
  "~mocked": true;
}
