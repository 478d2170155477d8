import type { CallSite } from "../schema/extraction.ts";
import { callSite } from "../schema/schema.ts";
import {
  type Contract,
  type EnsureOptions,
  type RequireOptions,
  type Ruling,
  toContract,
} from "./contract.ts";
import { type AnyMethod, type Decorator, decorate } from "./decorate.ts";

type Awaitable<T> = T | Promise<T>;
type Before<This, M extends AnyMethod, Answer> = (this: This, ...args: Parameters<M>) => Answer;
type After<This, M extends AnyMethod, Answer> = (
  this: This,
  result: Awaited<ReturnType<M>>,
  ...args: Parameters<M>
) => Answer;
type Change<This, M extends AnyMethod, Answer> = Before<
  This,
  M,
  Awaitable<(result: Awaited<ReturnType<M>>) => Awaitable<Answer>>
>;

function contractDecorator(form: Contract["form"], site: CallSite, given: unknown[]) {
  const contract = toContract(form, `@${form}`, given);
  // Decorators are applied from the bottom up, and contracts run from the top down.
  return (...args: unknown[]) => decorate(form, site, args, ({ contracts }) => contracts.unshift(contract));
}

/**
 * A precondition. If it fails the body does not run: a model is sent `message`, and ordinary code gets a
 * `ContractViolation`. It is exported as `require` and `requires`.
 * @example
 * \@require((cents) => cents > 0, "Refund a positive amount.")
 */
export function requires<This, M extends AnyMethod>(
  predicate: Before<This, M, Awaitable<boolean>>,
  message: string | Before<This, M, string>,
  options?: RequireOptions,
): Decorator<This, M>;
/**
 * A precondition whose predicate gives `true`, or says what is wrong.
 * @example
 * \@require((cents) => cents <= 5000 || `${cents} is over the limit of 5000.`)
 */
export function requires<This, M extends AnyMethod>(
  predicate: Before<This, M, Awaitable<Ruling>>,
  options?: RequireOptions,
): Decorator<This, M>;
export function requires(...given: unknown[]): unknown {
  return contractDecorator("require", callSite(requires), given);
}

/**
 * A postcondition, given the result and then the arguments. If it fails the result is withheld. It is exported as
 * `ensure` and `ensures`.
 * @example
 * \@ensure((refund, cents) => refund.cents === cents, "The bank refunded a different amount.")
 */
export function ensures<This, M extends AnyMethod>(
  predicate: After<This, M, Awaitable<boolean>>,
  message: string | After<This, M, string>,
  options?: EnsureOptions,
): Decorator<This, M>;
/** A postcondition whose predicate gives `true`, or says what is wrong. */
export function ensures<This, M extends AnyMethod>(
  predicate: After<This, M, Awaitable<Ruling>>,
  options?: EnsureOptions,
): Decorator<This, M>;
export function ensures(...given: unknown[]): unknown {
  return contractDecorator("ensure", callSite(ensures), given);
}

/**
 * A postcondition that can see the state before the call. `before` runs just ahead of the body, and gives the check.
 * @example
 * \@ensureChange(function (cents) {
 *   const before = this.balance;
 *   return () => this.balance === before - cents;
 * }, "The balance fell by another amount.")
 */
export function ensureChange<This, M extends AnyMethod>(
  before: Change<This, M, boolean>,
  message: string | After<This, M, string>,
  options?: EnsureOptions,
): Decorator<This, M>;
/** A postcondition that can see the state before the call, and whose check gives `true` or says what is wrong. */
export function ensureChange<This, M extends AnyMethod>(
  before: Change<This, M, Ruling>,
  options?: EnsureOptions,
): Decorator<This, M>;
export function ensureChange(...given: unknown[]): unknown {
  return contractDecorator("ensureChange", callSite(ensureChange), given);
}
