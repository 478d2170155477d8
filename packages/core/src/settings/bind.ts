import { misconfigured } from "../base/errors.ts";
import { checkOption, is, type Rule } from "../base/options.ts";
import { isPlainData } from "../base/plain-data.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Caller } from "./caller.ts";

/** Values for parameters, by name. The model neither sees nor supplies those. */
export type Bound = Readonly<Record<string, unknown>>;

/** The values, or a function of the caller that gives them. */
export type Bind = Bound | ((caller: Caller) => Bound | PromiseLike<Bound>);

/** One `bind` of the runs and conversations around some work, with what it gave. */
export interface Binding {
  bind: Bind;
  /** Absent until it is known whom a function is to be called for. */
  given?: { values: Bound; caller: string | undefined };
}

export const isBind: Rule = [
  "an object of values by parameter name, or a function of the caller that gives one",
  (value) => isRecord(value) || typeof value === "function",
];

/** Throws for a value that is undefined, since the model would then be free to choose what the server meant to fix. */
export function checkBound(where: string, bound: unknown, fix = "Give it a value."): asserts bound is Bound {
  checkOption(where, "bind", bound, is.object);
  for (const [name, value] of Object.entries(bound as Bound))
    if (value === undefined) throw misconfigured(`${where}: bind.${name} is undefined. ${fix}`);
}

/** Some bound values, over those of the run around them. */
export function boundOver(where: string, bound: unknown, around: Bound | undefined): Bound {
  checkBound(where, bound);
  return { ...around, ...bound };
}

/** Whether a tool takes any of these values. */
export function takesFrom(bound: Bound, tool: { bound: Bound }): boolean {
  return Object.keys(tool.bound).some((name) => Object.hasOwn(bound, name));
}

/** A bound value as a key may have it. One that is not plain data is known only by its name. */
export function keyValue(value: unknown): unknown {
  return isPlainData(value) ? value : "[bound]";
}

/** The {@link keyValue} of each. */
export function keyForm(bound: Bound): Bound {
  return Object.fromEntries(Object.entries(bound).map(([name, value]) => [name, keyValue(value)]));
}

/** The names of the values that no key can tell from others. */
export function opaqueNames(bound: Bound = {}): string[] {
  return Object.keys(bound).filter((name) => !isPlainData(bound[name]));
}
