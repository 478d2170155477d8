import { misconfigured } from "../base/errors.ts";
import { type EnsureOptions, type Ruling, toContract } from "./contract.ts";
import { ownInvariants } from "./declarations.ts";

type OfInstance<This, Answer> = (this: This, self: This) => Answer;

/** A class decorator for both modes. */
export type ClassDecoratorOf<This> = (target: { prototype: This }, context?: { kind: "class" }) => void;

/**
 * On a class, a postcondition of each of its tools that is not a read, inherited ones and its subclasses' included.
 * @example
 * \@invariant((wallet) => wallet.balance >= 0, "The wallet is overdrawn.", { onViolation: "stop" })
 */
export function invariant<This>(
  predicate: OfInstance<This, boolean | Promise<boolean>>,
  message: string | OfInstance<This, string>,
  options?: EnsureOptions,
): ClassDecoratorOf<This>;
/** An invariant whose predicate gives `true`, or says what is wrong. */
export function invariant<This>(
  predicate: OfInstance<This, Ruling | Promise<Ruling>>,
  options?: EnsureOptions,
): ClassDecoratorOf<This>;
export function invariant(...given: unknown[]): unknown {
  const { predicate, message, ...rest } = toContract("invariant", "@invariant", given);
  const ofInstance = <Answer>(own: (...args: never) => Answer) =>
    function (this: unknown): Answer {
      return Reflect.apply(own, this, [this]);
    };
  const contract = {
    ...rest,
    predicate: ofInstance(predicate),
    message: typeof message === "function" ? ofInstance(message) : message,
  };
  return (target: unknown, context?: unknown) => {
    const isClass =
      typeof target === "function" && (context === undefined || Object(context).kind === "class");
    if (!isClass) throw misconfigured("@invariant goes on a class. On a method, use @ensure.");
    // Decorators are applied from the bottom up, and contracts run from the top down.
    ownInvariants(target).unshift(contract);
  };
}
