// Warnings of the places where a rule cannot be checked. They go to the process, since code's own calls have no trace.

import { warn } from "../context/warn.ts";
import type { Class } from "../schema/extraction.ts";
import {
  contractsOf,
  type Declaration,
  inheritedDeclarations,
  type Owned,
  overridesOf,
  postconditionsOf,
  toolOptionsOf,
} from "./declarations.ts";
import { isMethodSource, parametersIn } from "./parameter-list.ts";
import { rulesOf } from "./rule-reads.ts";

const inspected = new WeakSet<Class>();

/** Warns, the first time that it is given a class, of each way in which that class's methods get past their rules. */
export function warnOfBlindSpots(type: Class | undefined): void {
  if (typeof type !== "function" || inspected.has(type)) return;
  inspected.add(type);
  for (const isStatic of [false, true])
    for (const chain of inheritedDeclarations(type, isStatic).values())
      for (const text of [
        ...bareOverrides(type, chain),
        ...changesBeneath(chain),
        ...unaskedApprovals(chain),
      ])
        warn(text, undefined);
}

function bareOverrides(type: Class, chain: readonly Owned[]): string[] {
  const declarations = chain.map(({ declaration }) => declaration);
  const last = chain.at(-1) as Owned;
  const { name } = last.declaration;
  const options = toolOptionsOf(declarations);
  const hasContracts =
    contractsOf(declarations, "require").some(({ asksApproval }) => !asksApproval) ||
    postconditionsOf(declarations, type).length > 0;
  const skipped = [hasContracts && "contracts", options?.lock !== undefined && "lock"]
    .filter(Boolean)
    .join(" and ");
  if (!skipped) return [];
  const fix = options
    ? "Put @tool on the override"
    : "Put @require(() => true), or any other contract, on the override";
  return overridesOf(type, last)
    .filter(({ method }) => !startsWithSuper(String(method), name))
    .map(
      ({ owner }) =>
        `${owner.name}.${name} overrides ${last.owner.name}.${name} and has none of Proviso's decorators, so your own code's calls run it without that method's ${skipped}. ${fix}, and it inherits the rest.`,
    );
}

/** Such an override does nothing before its parent's checks. */
function startsWithSuper(source: string, name: string): boolean {
  const first =
    /^[^(]*\([^)]*\)\s*\{\s*(?:return\b|(?:const|let|var)\b[^=;]+=)?[\s(]*(?:await\s+)?super\.([^\s(]+)\(/;
  return first.exec(source.replace(/^\s*\/\/.*/gm, ""))?.[1] === name;
}

/** Only a model's calls are sent for approval, and it cannot call a method that is no tool. */
function unaskedApprovals(chain: readonly Owned[]): string[] {
  const declarations = chain.map(({ declaration }) => declaration);
  const { owner, declaration } = chain.at(-1) as Owned;
  const asksApproval = contractsOf(declarations, "require").some((each) => each.asksApproval);
  if (!asksApproval || toolOptionsOf(declarations)) return [];
  return [
    `${owner.name}.${declaration.name} has a @require with onViolation: "approve", but is not a @tool, so the rule is never checked. Add @tool, or remove onViolation.`,
  ];
}

/** A decorator beneath all of Proviso's has the real method to itself, so no guard can come between the two. */
function changesBeneath(chain: readonly Owned[]): string[] {
  const declarations = chain.map(({ declaration }) => declaration);
  const options = toolOptionsOf(declarations);
  const contracts = declarations.flatMap((each) => each.contracts);
  if (rulesOf(contracts, options).length === 0 && !options?.approval) return [];
  return chain
    .filter(({ declaration }) => changesArguments(declaration))
    .map(
      ({ owner, declaration }) =>
        `${owner.name}.${declaration.name} has a decorator beneath all of Proviso's that seems to change its arguments, so its rules do not see what its body gets. Move that decorator above Proviso's.`,
    );
}

/** Goes by the wrapper's source: it assigns to a parameter, or passes on something other than its parameters. */
function changesArguments({ lowest, name }: Declaration): boolean {
  const source = String(lowest);
  if (isMethodSource(source, name)) return false;
  const bindings = parametersIn(source);
  const names = bindings.flatMap((each) => each.name?.replaceAll("$", "\\$") ?? []);
  const listed = bindings.map((each) => (each.isRest ? `...${each.name}` : each.name)).join();
  const asTheyCame = ["arguments", "...arguments", listed, `[${listed}]`, listed.replace(/^\.\.\./, "")];
  const passedOn = [
    ...source.matchAll(/(?:\.(?:call|apply)\(|Reflect\.apply\([^,()]+,)\s*_?this\d?\s*,([^)]*)\)/g),
  ];
  if (passedOn.some(([, args = ""]) => !asTheyCame.includes(args.replace(/\s/g, "")))) return true;
  const body = source.slice(source.indexOf(")"));
  const assignment = String.raw`(?<![\w$.])(?:${names.join("|")})(?:\[[^\]]*\]|\.[\w$]+)*\s*(?:[-+*/]|\?\?|\|\|)?=(?![=>])`;
  return passedOn.length > 0 && names.length > 0 && new RegExp(assignment).test(body);
}
