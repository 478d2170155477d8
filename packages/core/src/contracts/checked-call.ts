import type { MaybeAsync } from "../base/maybe-async.ts";
import { isThenable } from "../base/type-guards.ts";
import { ambient, type CheckedCall } from "../context/ambient.ts";
import { areSame, contentsOf } from "./contents.ts";
import type { Contract } from "./contract.ts";
import type { Declaration } from "./declarations.ts";
import type { Received } from "./defaults.ts";

/** A call on its way from its checks to its body, perhaps through other decorators and overrides. */
export interface AdmittedCall extends CheckedCall {
  received: Received;
  /** A model made the call, and not the program's own code. */
  isModels?: boolean;
  /** What `args` held when they were checked. It is left out where nothing stands between the checks and the body. */
  contents?: unknown[];
  /** The method whose decorators the call is going through. If its arguments change, one of those has changed them. */
  entered?: Declaration;
  /** The call has come through all those decorators at least once. */
  hasArrived?: boolean;
  /** What a decorator has changed the arguments to. */
  changedTo?: unknown[];
  /**
   * Told of such a change before the contracts are checked again. It may throw, to keep the body from running.
   * @param rechecked The postconditions that are now checked further in, against the new arguments.
   */
  onChange?(args: unknown[], rechecked: readonly Contract[]): MaybeAsync<void>;
}

export function checkedCall(): AdmittedCall | undefined {
  return ambient.getStore()?.checked as AdmittedCall | undefined;
}

/** Runs `body` so that the guards in `checked.passes` do not check the same call again. */
export function alreadyChecked<T>(checked: AdmittedCall | undefined, body: () => T): T {
  return ambient.run({ ...ambient.getStore(), checked }, body);
}

/** The arguments to call a method with, given the ones that its rules saw. */
export function asGiven(args: unknown[]): unknown[] {
  const received = checkedCall()?.received;
  return received?.args === args ? received.given : args;
}

export function isOn(checked: AdmittedCall, self: unknown): boolean {
  // A proxy, as around a request-scoped service, calls the method on the object behind it.
  return checked.self === self || process.getBuiltinModule("node:util").types.isProxy(checked.self);
}

/** Whether a guard has been given the arguments that were checked. If not, it has a call that nobody checked. */
export function isUnchanged(checked: AdmittedCall, given: unknown[], receive: () => Received): boolean {
  if (!checked.contents) return areSame(given, checked.received.given);
  return areSame(contentsOf(receive().args), checked.contents);
}

/** A postcondition that holds by itself once it is in `rechecked`, since its arguments are then not the body's. */
export function unlessRechecked(contract: Contract, rechecked: ReadonlySet<Contract>): Contract {
  const skipping = (check: unknown) =>
    typeof check === "function"
      ? function (this: unknown, ...args: unknown[]) {
          return rechecked.has(contract) || check.apply(this, args);
        }
      : check;
  function capture(this: unknown, ...args: unknown[]) {
    const check: unknown = Reflect.apply(contract.predicate, this, args);
    return isThenable(check) ? Promise.resolve(check).then(skipping) : skipping(check);
  }
  const predicate = contract.form === "ensureChange" ? capture : skipping(contract.predicate);
  return { ...contract, predicate: predicate as Contract["predicate"] };
}
