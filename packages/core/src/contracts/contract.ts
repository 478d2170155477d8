import { Halt, messageOf, ProvisoError } from "../base/errors.ts";
import { isThenable } from "../base/type-guards.ts";

/** What follows when a tool's result is refused: tell the model, end the run, or carry on with reads alone. */
export type OnViolation = "correct" | "stop" | "read-only";

/** One precondition or postcondition. */
export interface Contract {
  kind: "require" | "ensure";
  predicate: (...args: never) => unknown;
  message: string | ((...args: never) => string);
  onViolation?: OnViolation;
}

/** A contract that did not hold. */
export interface Breach {
  contract: Contract;
  message: string;
  /** What the predicate threw, if it did. */
  cause?: unknown;
}

/** Thrown when ordinary code calls a method and breaks one of its contracts. */
export class ContractViolation extends Error {
  override name = "ContractViolation";

  constructor(
    message: string,
    /** Whether a precondition or a postcondition failed. After `"require"` the body has not run. */
    readonly kind: "require" | "ensure",
    /** The method, as `Class.method`. */
    readonly method: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Stands for the answer of a predicate that threw. */
export class Threw {
  constructor(readonly cause: unknown) {}
}

/** The first contract that fails. It is a promise only if a predicate's answer was, so sync methods stay sync. */
export type Finding = Breach | undefined | Promise<Breach | undefined>;

export function firstBreach(
  contracts: readonly Contract[],
  self: unknown,
  args: readonly unknown[],
): Finding {
  for (let index = 0; index < contracts.length; index++) {
    let answer: unknown;
    try {
      answer = Reflect.apply((contracts[index] as Contract).predicate, self, args);
    } catch (cause) {
      answer = new Threw(cause);
    }
    if (answer !== true) return breachGiven(answer, contracts.slice(index), self, args);
  }
  return undefined;
}

/** As {@link firstBreach}, when the first of the contracts has given its answer. */
export function breachGiven(
  answer: unknown,
  contracts: readonly Contract[],
  self: unknown,
  args: readonly unknown[],
): Finding {
  const first = contracts[0] as Contract;
  if (answer instanceof Threw) return breach(first, self, args, answer.cause);
  if (!isThenable(answer))
    return answer ? firstBreach(contracts.slice(1), self, args) : breach(first, self, args);
  return Promise.resolve(answer).then(
    (later) => breachGiven(later, contracts, self, args),
    (cause) => breach(first, self, args, cause),
  );
}

function breach(contract: Contract, self: unknown, args: readonly unknown[], cause?: unknown): Breach {
  if (cause instanceof Halt || (cause instanceof ProvisoError && cause.stopReason === "configuration"))
    throw cause;
  const unexplained = `A ${contract.kind === "require" ? "precondition" : "postcondition"} failed.`;
  try {
    const { message } = contract;
    const text = typeof message === "string" ? message : String(Reflect.apply(message, self, args) ?? "");
    return { contract, message: text.trim() || unexplained, cause };
  } catch (error) {
    if (error instanceof Halt) throw error;
    return {
      contract,
      message: unexplained,
      cause: cause ?? new Error(`Its message threw: ${messageOf(error)}`),
    };
  }
}
