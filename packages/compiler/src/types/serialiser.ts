import { type TS, ts } from "../typescript.ts";
import { type Applied, decoratorsOf, isSet, lineageOf, optionOf } from "./decorators.ts";
import { constantOf } from "./syntax.ts";

type Direction = "input" | "output";

/** class-transformer's decorators of one name that hold in a direction. */
export function transformerDecorators(all: Applied[], name: string, direction: Direction): Applied[] {
  const otherWay = direction === "input" ? "toPlainOnly" : "toClassOnly";
  return all.filter(
    (each) => each.library === "class-transformer" && each.name === name && !isSet(each, otherWay),
  );
}

/** What class-transformer does with a member: passes it, drops it, or passes it only for some groups of users. */
export function exposureOf(
  checker: TS.TypeChecker,
  owner: TS.Symbol | undefined,
  member: TS.Symbol,
  direction: Direction,
): { is: "excluded" | "grouped" | "exposed" | "unmarked"; name?: string } {
  const lineage = lineageOf(checker, owner);
  // A subclass that declares a member again inherits its decorators.
  const inherited = lineage.flatMap(({ members }) =>
    members.filter(({ name }) => name?.getText() === member.name),
  );
  const declarations = [...new Set([...(member.declarations ?? []), ...inherited])];
  const own = declarations.flatMap((node) => decoratorsOf(checker, node));
  if (transformerDecorators(own, "Exclude", direction).length > 0) return { is: "excluded" };
  const [exposed] = transformerDecorators(own, "Expose", direction);
  if (exposed) {
    const name = optionOf(exposed, "name");
    const renamed = name && constantOf(checker, name);
    return {
      is: optionOf(exposed, "groups") ? "grouped" : "exposed",
      ...(typeof renamed === "string" && { name: renamed }),
    };
  }
  const parent = lineage[0] ?? declarations[0]?.parent;
  const marks = parent && ts.isClassLike(parent) ? decoratorsOf(checker, parent) : [];
  return { is: transformerDecorators(marks, "Exclude", direction).length > 0 ? "excluded" : "unmarked" };
}
