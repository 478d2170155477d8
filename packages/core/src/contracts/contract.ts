import { checkOption, checkOptions, given, is, oneOf, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Subject } from "../context/ambient.ts";

/** What follows when a tool's result is refused: tell the model, end the run, or carry on with reads alone. */
export type OnViolation = "correct" | "stop" | "read-only";

export const isOnViolation = oneOf("correct", "stop", "read-only");

/** What any contract takes. */
export interface ContractOptions {
  /** With `false`, a violation is recorded in the trace and changes nothing else. */
  enforce?: boolean;
}

/** What a precondition takes. */
export interface RequireOptions extends ContractOptions {
  /** With `"approve"`, a model's call that fails it goes to a person in place of being refused. Code's call goes on. */
  onViolation?: "correct" | "approve";
}

/** What a postcondition takes. */
export interface EnsureOptions extends ContractOptions {
  /** What a result that fails it does. Default: `"correct"`, which tells the model. */
  onViolation?: OnViolation;
}

/** What the predicate of a contract with no message gives: `true`, or what is wrong. */
export type Ruling = boolean | string;

/** One precondition or postcondition. */
export interface Contract extends ContractOptions {
  onViolation?: OnViolation;
  /** A precondition that sends a call for approval, and refuses none. */
  asksApproval?: boolean;
  kind: "require" | "ensure";
  /** The decorator that made it. The predicate of an `ensureChange` is called before the body, and gives the check. */
  form: "require" | "ensure" | "ensureChange" | "invariant";
  predicate: (...args: never) => unknown;
  message?: string | ((...args: never) => string);
}

/** A contract that did not hold. */
export interface Breach {
  contract: Contract;
  message: string;
  /** What the predicate threw, if it did. */
  cause?: unknown;
  /** The predicate gave no answer, so nothing is known to be wrong with the call. */
  isUnchecked?: boolean;
  /** What `grounded` found, in words and as data. */
  finding?: Subject["finding"];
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

const isMessage: Rule = [
  "text, or a function that gives text",
  (value) => is.text[1](value) || typeof value === "function",
];

/** The messages of ready-made predicates, such as `called`, for contracts that have none of their own. */
export const defaultMessages = new WeakMap<object, string>();

/** What ready-made predicates whose messages vary are called in plans. */
export const descriptions = new WeakMap<object, string>();

/** Makes a contract of `predicate, message?, options?`. Throws, naming `where`, if they are not that. */
export function toContract(
  form: Contract["form"],
  where: string,
  [predicate, ...rest]: readonly unknown[],
): Contract {
  const [message, options = {}] = isRecord(rest[0]) && rest.length === 1 ? [undefined, ...rest] : rest;
  checkOption(where, "the predicate", predicate, is.function);
  // A message that is missing by accident would turn a predicate's truthy answers into failures.
  if (message !== undefined || (rest.length > 0 && !isRecord(rest.at(-1))))
    checkOption(where, "the message", message, isMessage);
  const kind = form === "require" ? form : "ensure";
  checkOptions(where, options, {
    enforce: is.boolean,
    onViolation: kind === "ensure" ? isOnViolation : oneOf("correct", "approve"),
  });
  const { enforce, onViolation } = options as EnsureOptions | RequireOptions;
  return {
    kind,
    form,
    predicate,
    message: message ?? defaultMessages.get(predicate as object),
    ...given({ enforce }),
    ...(onViolation === "approve" ? { asksApproval: true } : given({ onViolation })),
  } as Contract;
}

/** A contract in words, for plans and listings. */
export function describeContract({ form, message, enforce, asksApproval, predicate }: Contract): string {
  const notes = [
    form === "invariant" && "invariant",
    form === "ensureChange" && "change",
    asksApproval && "or approval",
    enforce === false && "not enforced",
  ];
  const facts = notes.filter(Boolean).join(", ");
  return (
    (typeof message === "string" ? message : (descriptions.get(predicate) ?? "(message made at run time)")) +
    (facts && ` [${facts}]`)
  );
}

export function isEnforced({ enforce }: Contract): boolean {
  return enforce !== false;
}

/** Whether a precondition keeps a call from running. */
export function refuses(contract: Contract): boolean {
  return isEnforced(contract) && !contract.asksApproval;
}
