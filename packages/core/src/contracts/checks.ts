import type { Rule } from "../base/options.ts";
import {
  type Contract,
  type ContractOptions,
  type EnsureOptions,
  type Ruling,
  toContract,
} from "./contract.ts";

/** A contract written as data: a predicate, and the message for when it fails. */
export type Check<Args extends unknown[], More extends unknown[] = [options?: ContractOptions]> = readonly [
  predicate: (...args: Args) => boolean | Promise<boolean>,
  message: string | ((...args: Args) => string),
  ...more: More,
];

type Judge<Args extends unknown[]> = (...args: Args) => Ruling | Promise<Ruling>;

/** A {@link Check}, or a predicate that says itself what is wrong, alone or with options. */
export type AnyCheck<Args extends unknown[], Options = ContractOptions> =
  Check<Args, [options?: Options]> | Judge<Args> | readonly [predicate: Judge<Args>, options?: Options];

type Capture<Input, Result, Answer> = (
  input: Input,
) => ((result: Result) => Answer) | Promise<(result: Result) => Answer>;

/** An `ensureChange` written as data. */
export type ChangeCheck<Input, Result> =
  | readonly [
      before: Capture<Input, Result, boolean | Promise<boolean>>,
      message: string | ((result: Result, input: Input) => string),
      options?: EnsureOptions,
    ]
  | Capture<Input, Result, Ruling | Promise<Ruling>>
  | readonly [before: Capture<Input, Result, Ruling | Promise<Ruling>>, options?: EnsureOptions];

export const isAnyChecks: Rule = [
  "a list of predicates, or of [predicate, message] pairs",
  (value) =>
    Array.isArray(value) &&
    value.every(
      (check) => typeof check === "function" || (Array.isArray(check) && typeof check[0] === "function"),
    ),
];

export function toContracts(form: Contract["form"], where: string, checks: readonly unknown[]): Contract[] {
  return checks.map((check) => toContract(form, `${where}: ${form}`, Array.isArray(check) ? check : [check]));
}
