import { isPending } from "../base/maybe-async.ts";
import { isThenable } from "../base/type-guards.ts";
import { type Breach, type Contract, ContractViolation } from "./contract.ts";
import type { Method } from "./declarations.ts";
import { type Duties, returnsPromise } from "./duties.ts";
import { breachGiven, type Finding, firstBreach, Threw } from "./evaluate.ts";
import { reportToRun } from "./in-run.ts";
import { type Captured, captureState } from "./state-before.ts";

/** The method between its contracts. */
export function withContracts(body: Method, duties: Duties): Method {
  const { preconditions, postconditions } = duties;
  if (!postconditions.some(({ form }) => form === "ensureChange"))
    return between(preconditions, body, postconditions, duties);

  function capturing(this: unknown, ...args: unknown[]): unknown {
    const next = (captured: Captured) => {
      if (captured.breach) throw violation(captured.breach, "require", duties);
      return between([], body, captured.postconditions, duties).apply(this, args);
    };
    const captured = captureState(postconditions, { self: this, args, method: duties.origin });
    return isPending(captured) ? whenAnswered(captured, "require", duties, next) : next(captured);
  }
  return between(preconditions, capturing, [], duties);
}

function between(
  required: readonly Contract[],
  body: Method,
  ensured: readonly Contract[],
  duties: Duties,
): Method {
  const [preconditions, postconditions] = [required, ensured].map((contracts) =>
    contracts.map((contract) => (contract.enforce === false ? unobtrusive(contract, duties) : contract)),
  ) as [Contract[], Contract[]];
  const before = preconditions.map(({ predicate }) => predicate as Method);
  const after = postconditions.map(({ predicate }) => predicate as Method);
  const [firstBefore, firstAfter] = [before[0] ?? holds, after[0] ?? holds];
  const method = duties.origin;

  function fromPrecondition(at: number, answer: unknown, self: unknown, ...args: unknown[]): unknown {
    const found = breachGiven(answer, preconditions, { self, args, method }, at);
    return settle(found, "require", duties, () => fromResult(self, body.apply(self, args), ...args));
  }

  function fromResult(self: unknown, result: unknown, ...args: unknown[]): unknown {
    if (after.length === 0) return result;
    if (!isThenable(result))
      return settle(
        firstBreach(postconditions, { self, args: [result, ...args], method }),
        "ensure",
        duties,
        () => result,
      );
    duties.declaration.async = true;
    return Promise.resolve(result).then((value) => fromResult(self, value, ...args));
  }

  function fromPostcondition(at: number, answer: unknown, self: unknown, ...args: unknown[]): unknown {
    return settle(
      breachGiven(answer, postconditions, { self, args, method }, at),
      "ensure",
      duties,
      () => args[0],
    );
  }

  // The usual course, in which each predicate gives `true`. Any other is handed to the functions above. It is written
  // for V8 to inline: `args` is only applied or spread, so no array is made, and a lone predicate enters no loop.
  return function (...args) {
    let answer: unknown;
    let at = 0;
    try {
      answer = firstBefore.apply(this, args);
      while (answer === true && ++at < before.length) answer = (before[at] as Method).apply(this, args);
    } catch (cause) {
      answer = new Threw(cause);
    }
    if (answer !== true) return fromPrecondition(at, answer, this, ...args);

    const result = body.apply(this, args);
    if (isThenable(result)) return fromResult(this, result, ...args);

    at = 0;
    try {
      answer = firstAfter.call(this, result, ...args);
      while (answer === true && ++at < after.length)
        answer = (after[at] as Method).call(this, result, ...args);
    } catch (cause) {
      answer = new Threw(cause);
    }
    return answer === true ? result : fromPostcondition(at, answer, this, result, ...args);
  };
}

const holds: Method = () => true;

/** A contract that is not enforced, as one that always holds, and that a sync method does not wait for. */
function unobtrusive(contract: Contract, duties: Duties): Contract {
  function predicate(this: unknown, ...args: unknown[]) {
    const found = firstBreach([contract], { self: this, args, method: duties.origin });
    return isPending(found) && returnsPromise(duties) ? found.then(() => true) : true;
  }
  return { ...contract, predicate };
}

/** Throws for a breach, at once or when async predicates have answered. If there turns out to be none, goes on. */
function settle(found: Finding, kind: Contract["kind"], duties: Duties, next: () => unknown): unknown {
  const decide = (breach: Breach | undefined) => {
    if (breach) throw violation(breach, kind, duties);
    return next();
  };
  return isPending(found) ? whenAnswered(found, kind, duties, decide) : decide(found);
}

function whenAnswered<T>(
  answer: Promise<T>,
  kind: Contract["kind"],
  duties: Duties,
  next: (value: T) => unknown,
) {
  if (returnsPromise(duties)) return answer.then(next);
  // Nobody is left to hear of its failure.
  answer.catch(() => {});
  const { origin } = duties;
  throw new ContractViolation(
    `${origin} is not async, so it cannot wait for an async predicate. Make the method async.`,
    kind,
    origin,
  );
}

/** @param kind `"require"` if the body has not run. */
function violation(breach: Breach, kind: Contract["kind"], duties: Duties): ContractViolation {
  reportToRun(breach, kind === "ensure", duties);
  const { message, cause } = breach;
  return new ContractViolation(message, kind, duties.origin, cause === undefined ? undefined : { cause });
}
