import { Derived } from "../base/derived.ts";
import { warn } from "../context/warn.ts";
import type { Contract } from "./contract.ts";
import type { LeftOut } from "./defaults.ts";
import { type ParameterPart, parametersIn } from "./parameter-list.ts";
import type { ToolOptions } from "./tool-options.ts";

/** A function that is given a call's arguments, and how many parameters it has before them. */
type ArgumentRule = readonly [rule: object, offset: number];

/** The contracts' predicates, and the tool's `approval` and `lock` where those are functions. */
export function rulesOf(contracts: readonly Contract[], options: ToolOptions = {}): ArgumentRule[] {
  return [
    ...contracts.map(({ predicate, form }): ArgumentRule => [predicate, form === "ensure" ? 1 : 0]),
    ...[options.approval, options.lock].flatMap((each): ArgumentRule[] =>
      typeof each === "function" ? [[each, 0]] : [],
    ),
  ];
}

const answers = new Derived<boolean>();

/** Whether any of these rules may look at an argument, going by the parameters that it declares and uses. */
export function isRead(rules: readonly ArgumentRule[], { path: [position, ...keys] }: LeftOut): boolean {
  return rules.some(([rule, offset]) => {
    const path = [String(Number(position) + offset), ...keys];
    return answers.of(rule, JSON.stringify(path), () => {
      const source = String(rule);
      return /\barguments\b|\[native code\]/.test(source) || reads(source, parametersIn(source), path);
    });
  });
}

function reads(
  source: string,
  bindings: readonly ParameterPart[],
  [key, ...rest]: readonly string[],
): boolean {
  const binding = bindings.find((each) => each.key === key && !each.isRest);
  if (!binding) return bindings.some(({ isRest }) => isRest);
  if (binding.parts) return rest.length === 0 || reads(source, binding.parts, rest);
  const name = binding.name?.replaceAll("$", "\\$");
  // The first use declares it. One such as `order.id` reads no other property.
  const [, ...uses] = source.matchAll(
    new RegExp(String.raw`(?<![\w$])${name}(?![\w$])(?:\??\.([\w$]+))?`, "g"),
  );
  return uses.some(([, property]) => !property || rest.length === 0 || property === rest[0]);
}

/** Tells the developer that a rule or an approver could not be given the value that the body gets. */
export function warnOfUnknownDefault(origin: string, { name }: LeftOut): void {
  warn(
    `${origin} was called without "${name}", whose default is only known once the method runs, so no rule or approver can see it. ` +
      `Make "${name}" required, or make its default a constant or a public field, such as this.limit. If it is a constant already, build the project again.`,
    undefined,
  );
}
