import { misconfigured } from "../base/errors.ts";
import { thenIfAsync } from "../base/maybe-async.ts";
import type { Class } from "../schema/extraction.ts";
import { checkedCall } from "./checked-call.ts";
import type { Check } from "./checks.ts";
import { type Contract, isEnforced } from "./contract.ts";
import { type Declaration, inheritedDeclarations, postconditionsOf } from "./declarations.ts";
import { received } from "./defaults.ts";
import { dutiesOf } from "./duties.ts";
import { firstBreach } from "./evaluate.ts";
import { applyOnViolation } from "./in-run.ts";

/**
 * A command's postconditions as checks of its step, so that the model can correct a value that fails one.
 * @param listed Those in the `ensure` option, which are given only the value.
 */
export function commandChecks(
  declaration: Declaration,
  origin: string,
  listed: readonly Contract[],
  self: unknown,
  given: unknown[],
): Check<[unknown]>[] {
  const type = (declaration.static ? self : self?.constructor) as Class;
  // An override that calls `super` gives this same step, so its postconditions are checked here too.
  const chain = inheritedDeclarations(type, declaration.static).get(declaration.name) ?? [];
  const all = postconditionsOf(
    chain.map((link) => link.declaration),
    type,
  );
  if (all.some(({ form }) => form === "ensureChange"))
    throw misconfigured(`${origin} is a @command, whose value changes nothing. Use @ensure.`);
  const outer = checkedCall();
  const checked = outer?.self === self && outer?.entered === declaration ? outer : undefined;
  // The path of a model's call checks the invariants itself.
  const own = checked?.isModels ? all.filter(({ form }) => form !== "invariant") : all;
  const args =
    own.length === 0
      ? given
      : (checked?.changedTo ?? received(dutiesOf(declaration, type).parameters(), self, given).args);
  return [
    ...listed.map((contract) => asCheck(contract, origin)),
    ...own.map((contract) => asCheck(contract, origin, self, args)),
  ];
}

/** A postcondition as a check of a step's value, which obeys its `onViolation`. */
export function asCheck(
  contract: Contract,
  origin: string,
  self?: unknown,
  args: unknown[] = [],
): Check<[unknown]> {
  const { predicate, message, enforce, onViolation = "correct" } = contract;
  const ofValue = (own: (...args: never) => unknown) => (value: unknown) =>
    Reflect.apply(own, self, [value, ...args]);
  const wording = typeof message === "function" ? ofValue(message) : message;
  if (onViolation === "correct" || !isEnforced(contract))
    return [ofValue(predicate), wording, { enforce }] as Check<[unknown]>;

  // A step only corrects, so the run is told here that it must stop, or go on with reads alone.
  const strict = (value: unknown) =>
    thenIfAsync(firstBreach([contract], { self, args: [value, ...args] }), (breach) => {
      if (!breach) return true;
      applyOnViolation(breach, origin);
      return message === undefined && breach.message;
    });
  return [strict, wording, { enforce }] as Check<[unknown]>;
}
