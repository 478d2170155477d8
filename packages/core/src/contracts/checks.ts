import { is, type Rule } from "../base/options.ts";
import type { Contract, OnViolation } from "./contract.ts";

/** A contract written as data: a predicate, and the message for when it fails. */
export type Check<Args extends unknown[], More extends unknown[] = []> = readonly [
  predicate: (...args: Args) => boolean | Promise<boolean>,
  message: string | ((...args: Args) => string),
  ...more: More,
];

export const isMessage: Rule = [
  "text, or a function that gives text",
  (value) => is.text[1](value) || typeof value === "function",
];

export const isChecks: Rule = [
  "a list of [predicate, message] pairs",
  (value) =>
    Array.isArray(value) &&
    value.every((pair) => Array.isArray(pair) && typeof pair[0] === "function" && isMessage[1](pair[1])),
];

export function toContracts(
  kind: Contract["kind"],
  checks: readonly (readonly [Contract["predicate"], Contract["message"], { onViolation?: OnViolation }?])[],
): Contract[] {
  return checks.map(([predicate, message, options]) => ({ kind, predicate, message, ...options }));
}
