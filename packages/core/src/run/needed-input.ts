// The types by which `run` and `resolve` refuse a call that certainly needs an input and is given none.

/** Options with which a call may work: a mock or the journal may stand in for the work that reads the input. */
type Excuse = "input" | "mocks" | "id";

/** Any value. TypeScript infers `Param` from it by way of `Pattern`, and checks nothing. */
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

/** `Input`, for a call that will do without it. Each is assignable to the other, so nothing else changes. */
export type Unneeded<Input> = Input | (Input & Mocked);

interface Mocked {
  "~mocked": true;
}
