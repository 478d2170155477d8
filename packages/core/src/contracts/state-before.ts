import { misconfigured } from "../base/errors.ts";
import { isThenable } from "../base/type-guards.ts";
import type { Breach, Contract } from "./contract.ts";
import { answerOf, type Candidate, enforcedBreach, Threw } from "./evaluate.ts";

/** Postconditions that are ready to check, or why the call must not run. */
export type Captured = { postconditions: readonly Contract[]; breach?: undefined } | { breach: Breach };

/**
 * Lets each `ensureChange` look at the state before the call. One that cannot could never be checked, so it is better
 * that the body does not run. It gives a promise only if one of them does.
 */
export function captureState(contracts: readonly Contract[], call: Candidate): Captured | Promise<Captured> {
  const at = contracts.findIndex(({ form }) => form === "ensureChange");
  const contract = contracts[at];
  if (!contract) return { postconditions: contracts };
  const next = (check: unknown, wasImmediate: boolean) => {
    call.afterEach?.(contract, wasImmediate);
    if (typeof check === "function")
      return captureState(
        contracts.with(at, { ...contract, form: "ensure", predicate: check as Contract["predicate"] }),
        call,
      );
    const misuse = "The first argument of ensureChange must give the function that checks the result.";
    const breach = enforcedBreach(
      contract,
      check instanceof Threw ? check : new Threw(misconfigured(misuse)),
      call,
    );
    return breach ? { breach } : captureState(contracts.toSpliced(at, 1), call);
  };
  const answer = answerOf(contract, call);
  if (!isThenable(answer)) return next(answer, true);
  return Promise.resolve(answer).then(
    (check) => next(check, false),
    (cause) => next(new Threw(cause), false),
  );
}
