import { misconfigured } from "../base/errors.ts";
import { ambient } from "../context/ambient.ts";
import { type EnsureOptions, type Ruling, toContract } from "./contract.ts";
import { ownInvariants } from "./declarations.ts";

type OfInstance<This, Answer> = (this: This, self: This) => Answer;

/** A class decorator for both modes. */
type ClassDecoratorOf<This> = (target: { prototype: This }, context?: { kind: "class" }) => void;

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
  const contract = {
    ...rest,
    predicate(this: unknown) {
      // An invariant may call a tool of its class, which would check the invariant again, without end.
      return ambient.getStore()?.inspected?.includes(this) || inspecting(this, predicate);
    },
    message:
      typeof message === "function"
        ? function (this: unknown) {
            return inspecting(this, message);
          }
        : message,
  };
  return (target: unknown, context?: unknown) => {
    const isClass =
      typeof target === "function" && (context === undefined || Object(context).kind === "class");
    if (!isClass) throw misconfigured("@invariant goes on a class. On a method, use @ensure.");
    // Decorators are applied from the bottom up, and contracts run from the top down.
    ownInvariants(target).unshift(contract);
  };
}

function inspecting<Answer>(self: unknown, look: (...args: never) => Answer): Answer {
  const around = ambient.getStore();
  const inspected = [...(around?.inspected ?? []), self];
  return ambient.run({ ...around, inspected }, () => Reflect.apply(look, self, [self]));
}
