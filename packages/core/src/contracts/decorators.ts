import { checkOption, checkOptions, is } from "../base/options.ts";
import type { CallSite } from "../schema/extraction.ts";
import { callSite } from "../schema/schema.ts";
import { isMessage } from "./checks.ts";
import type { Contract, OnViolation } from "./contract.ts";
import { type AnyMethod, type Decorator, decorate } from "./decorate.ts";
import { isOnViolation } from "./tool-options.ts";

function contractDecorator(site: CallSite, contract: Contract) {
  checkOption(`@${contract.kind}`, "the predicate", contract.predicate, is.function);
  checkOption(`@${contract.kind}`, "the message", contract.message, isMessage);
  // Decorators are applied from the bottom up, and contracts run from the top down.
  return (...args: unknown[]) =>
    decorate(contract.kind, site, args, ({ contracts }) => contracts.unshift(contract));
}

/**
 * A precondition. If it fails the body does not run: a model is sent `message`, and ordinary code gets a
 * `ContractViolation`. It is exported as `require` and `requires`.
 * @example
 * \@require((cents) => cents > 0, "Refund a positive amount.")
 */
export function requires<This, M extends AnyMethod>(
  predicate: (this: This, ...args: Parameters<M>) => boolean | Promise<boolean>,
  message: string | ((this: This, ...args: Parameters<M>) => string),
): Decorator<This, M> {
  return contractDecorator(callSite(requires), { kind: "require", predicate, message });
}

/**
 * A postcondition, given the result and then the arguments. If it fails the result is withheld. It is exported as
 * `ensure` and `ensures`.
 * @example
 * \@ensure((refund, cents) => refund.cents === cents, "The bank refunded a different amount.")
 */
export function ensures<This, M extends AnyMethod>(
  predicate: (
    this: This,
    result: Awaited<ReturnType<M>>,
    ...args: Parameters<M>
  ) => boolean | Promise<boolean>,
  message: string | ((this: This, result: Awaited<ReturnType<M>>, ...args: Parameters<M>) => string),
  options: { onViolation?: OnViolation } = {},
): Decorator<This, M> {
  checkOptions("@ensure", options, { onViolation: isOnViolation });
  return contractDecorator(callSite(ensures), { kind: "ensure", predicate, message, ...options });
}
