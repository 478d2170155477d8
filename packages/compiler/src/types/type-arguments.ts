import { type TS, ts } from "../typescript.ts";
import { remembered } from "./remembered.ts";
import { aliasAt, bare, symbolAt } from "./syntax.ts";

/** A type as written, with the arguments that were in force there. */
export interface Written {
  node: TS.TypeNode;
  scope: Scope;
}

/**
 * What was written for each type parameter. To the checker `Box<Cents>` is `Box<number>`, so this is the only
 * way back to the tags on `Cents`.
 */
export type Scope = ReadonlyMap<TS.Symbol | undefined, Written>;

/** The scope outside any generic type. */
export const NO_ARGUMENTS: Scope = new Map();

/** What `node` stands for, if it names a type parameter. */
export function argumentFor(checker: TS.TypeChecker, { node, scope }: Written): Written | undefined {
  if (scope.size === 0 || !ts.isTypeReferenceNode(node)) return undefined;
  const argument = scope.get(symbolAt(checker, node.typeName));
  return argument && (argumentFor(checker, argument) ?? argument);
}

/** The scope for the members of a type. */
export function scopeWithin(checker: TS.TypeChecker, written: TS.TypeNode, outer: Scope): Scope {
  const node = bare(written);
  // These can give any instance of a generic type, and not only the one that the scope is about.
  if (ts.isConditionalTypeNode(node) || ts.isIndexedAccessTypeNode(node) || ts.isTypeQueryNode(node)) {
    return NO_ARGUMENTS;
  }
  if (
    !ts.isTypeReferenceNode(node) &&
    !ts.isIntersectionTypeNode(node) &&
    !ts.isExpressionWithTypeArguments(node)
  )
    return outer;
  const scopes = scopesAt(checker, node);
  const inner = scopes.get(outer) ?? withArguments(checker, node, outer);
  scopes.set(outer, inner);
  return inner;
}

/** The scopes within a node, by the scope around it. */
const scopesAt = remembered((_checker, _node: TS.Node) => new Map<Scope, Scope>());

function withArguments(checker: TS.TypeChecker, node: TS.TypeNode, outer: Scope): Scope {
  let inner = outer;
  const seen = new Set<TS.Node>();
  const bind = (reference: TS.TypeNode, scope: Scope): void => {
    if (seen.has(reference)) return;
    seen.add(reference);
    const argument = argumentFor(checker, { node: reference, scope });
    if (argument) bind(argument.node, argument.scope);
    if (ts.isIntersectionTypeNode(reference)) for (const part of reference.types) bind(bare(part), scope);
    if (!ts.isTypeReferenceNode(reference) && !ts.isExpressionWithTypeArguments(reference)) return;
    const name = ts.isTypeReferenceNode(reference) ? reference.typeName : reference.expression;
    for (const declaration of symbolAt(checker, name)?.declarations ?? []) {
      const isAlias = ts.isTypeAliasDeclaration(declaration);
      if (!isAlias && !ts.isInterfaceDeclaration(declaration) && !ts.isClassLike(declaration)) continue;
      if (declaration.getSourceFile().hasNoDefaultLib) {
        // Partial, Pick and the like have the members of their first argument.
        if (isAlias && reference.typeArguments?.[0]) bind(bare(reference.typeArguments[0]), scope);
        continue;
      }
      for (const [index, parameter] of (declaration.typeParameters ?? []).entries()) {
        const given = reference.typeArguments?.[index] ?? parameter.default;
        if (given)
          inner = new Map(inner).set(symbolAt(checker, parameter.name), { node: bare(given), scope });
      }
      const clause = isAlias ? undefined : declaration.heritageClauses?.[0];
      const bases = isAlias ? [bare(declaration.type)] : (clause?.types ?? []);
      for (const base of bases) bind(base, inner);
    }
  };
  bind(node, outer);
  return inner;
}

/** Names the aliases among a type's arguments, which tells `Tree<Cents>` from `Tree<number>`. */
export function aliasesIn(checker: TS.TypeChecker, type: TS.Type, scope: Scope): string {
  const declaration = (type.aliasSymbol ?? type.getSymbol())?.declarations?.[0];
  const parameters = (declaration as Partial<TS.InterfaceDeclaration> | undefined)?.typeParameters ?? [];
  if (parameters.length === 0) return "";
  const collect = (node: TS.Node, within: Scope, found: Set<string>): Set<string> => {
    const argument = ts.isTypeReferenceNode(node) && argumentFor(checker, { node, scope: within });
    if (argument) return collect(argument.node, argument.scope, found);
    const alias = aliasAt(checker, node);
    if (alias && !alias.typeParameters) found.add(`${alias.getSourceFile().fileName}:${alias.pos}`);
    ts.forEachChild(node, (child) => void collect(child, within, found));
    return found;
  };
  return parameters
    .map(({ name }) => scope.get(symbolAt(checker, name)))
    .map((argument) => (argument ? [...collect(argument.node, argument.scope, new Set())].sort() : []))
    .join(";");
}
