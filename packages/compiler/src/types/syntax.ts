import { type TS, ts } from "../typescript.ts";
import { remembered } from "./remembered.ts";
import { Unsupported } from "./unsupported.ts";

/** The nodes in which a checker has found every name. */
const resolvedBy = new WeakMap<TS.TypeChecker, Set<TS.Node>>();

/** The symbol that a name stands for, through any imports. */
export const symbolAt = remembered((checker, name: TS.Node) => {
  const symbol = checker.getSymbolAtLocation(name);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
});

/** The alias that a node names. The checker forgets aliases of primitives, and with them their doc tags. */
export function aliasAt(checker: TS.TypeChecker, node: TS.Node): TS.TypeAliasDeclaration | undefined {
  if (!ts.isTypeReferenceNode(node)) return undefined;
  return symbolAt(checker, node.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);
}

/** A type as written, without parentheses and `readonly`. */
export function bare(node: TS.TypeNode): TS.TypeNode {
  const isReadonly = ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword;
  return isReadonly || ts.isParenthesizedTypeNode(node) ? bare(node.type) : node;
}

/** The members of a union as written, through aliases. Any other type is its own only member. */
export const writtenMembers = remembered((checker, written: TS.TypeNode): TS.TypeNode[] => {
  const node = bare(written);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap((member) => writtenMembers(checker, member));
  const alias = aliasAt(checker, node);
  const isUnion = alias && !alias.typeParameters && checker.getTypeFromTypeNode(node).isUnion();
  return isUnion ? writtenMembers(checker, alias.type) : [node];
});

/** The type argument at `index` as written, where `node` is `T[]` or names the generic type of `type`. */
export function writtenArgument(type: TS.Type, written: TS.TypeNode | undefined, index: number) {
  const node = written && bare(written);
  if (node && ts.isArrayTypeNode(node)) return node.elementType;
  if (!node || !ts.isTypeReferenceNode(node)) return undefined;
  const name = node.typeName.getText();
  return name === type.getSymbol()?.name ? node.typeArguments?.[index] : undefined;
}

/** The type of every value, as written in a mapped type or a `Record`, which may be within `Partial` or the like. */
export function writtenValue(written: TS.TypeNode | undefined): TS.TypeNode | undefined {
  const node = written && bare(written);
  if (node && ts.isMappedTypeNode(node)) return node.type;
  if (!node || !ts.isTypeReferenceNode(node)) return undefined;
  const name = node.typeName.getText();
  if (name === "Record") return node.typeArguments?.[1];
  return /^(Partial|Required|Readonly)$/.test(name) ? writtenValue(node.typeArguments?.[0]) : undefined;
}

/** Whether this is the `any` that the checker puts in place of a type that it cannot work out. */
export function isErrorType(type: TS.Type): boolean {
  const { intrinsicName } = type as { intrinsicName?: string };
  return intrinsicName === "error" || intrinsicName === "unresolved";
}

/** The error for a name that the compiler cannot find. */
export function unresolved(name: string): Unsupported {
  const reason = `${name} cannot be resolved (check its import, and "paths" in tsconfig.json)`;
  return new Unsupported(reason, { unresolved: true });
}

/**
 * Throws if a type is built from one that cannot be found. The finished type does not show it:
 * `Omit<Missing, "id">` and `interface A extends Missing` both look sound.
 */
export function assertResolved(checker: TS.TypeChecker, node: TS.Node): void {
  const resolved = resolvedBy.get(checker) ?? new Set();
  if (resolved.has(node)) return;
  resolvedBy.set(checker, resolved);
  try {
    checkResolved(checker, node, resolved);
  } catch (error) {
    // The nodes that lead to the fault are in the set, and must be looked at again.
    resolved.clear();
    throw error;
  }
}

function checkResolved(checker: TS.TypeChecker, node: TS.Node, seen: Set<TS.Node>): void {
  // Members are checked if and when they are converted.
  if (seen.has(node) || ts.isTypeLiteralNode(node) || ts.isFunctionTypeNode(node)) return;
  seen.add(node);
  if (ts.isInterfaceDeclaration(node) || ts.isClassLike(node)) {
    const bases = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
    for (const base of bases?.types ?? []) checkResolved(checker, base, seen);
    return;
  }
  if (ts.isTypeAliasDeclaration(node)) {
    checkResolved(checker, node.type, seen);
    return;
  }
  ts.forEachChild(node, (child) => checkResolved(checker, child, seen));
  const isBase = ts.isExpressionWithTypeArguments(node);
  const name = isBase ? node.expression : ts.isTypeReferenceNode(node) ? node.typeName : undefined;
  if (!name && !ts.isImportTypeNode(node) && !ts.isTypeQueryNode(node)) return;
  for (const declaration of (name && symbolAt(checker, name)?.declarations) ?? []) {
    const isType =
      ts.isTypeAliasDeclaration(declaration) ||
      ts.isInterfaceDeclaration(declaration) ||
      ts.isClassLike(declaration);
    if (isType && !declaration.getSourceFile().hasNoDefaultLib) checkResolved(checker, declaration, seen);
  }
  const isClassBase = isBase && ts.isClassLike(node.parent.parent);
  if (isErrorType(checker.getTypeAtLocation(isClassBase ? node.expression : node))) {
    throw unresolved(`the type ${(name ?? node).getText()}`);
  }
}

/** The JSON value of a constant expression, or `undefined` if it takes running the code to know. */
export function constantOf(checker: TS.TypeChecker, node: TS.Expression): unknown {
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)) {
    return constantOf(checker, node.expression);
  }
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map((item) =>
      ts.isSpreadElement(item) ? undefined : constantOf(checker, item),
    );
    return items.includes(undefined) ? undefined : items;
  }
  if (ts.isObjectLiteralExpression(node)) {
    const entries = node.properties.map((property) =>
      ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name)
        ? [property.name.text, constantOf(checker, property.initializer)]
        : [],
    );
    return entries.some(([, value]) => value === undefined) ? undefined : Object.fromEntries(entries);
  }
  const type = checker.getTypeAtLocation(node);
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === "true";
  if (type.flags & ts.TypeFlags.BigIntLiteral) return checker.typeToString(type).slice(0, -1);
  return type.flags & ts.TypeFlags.Null ? null : undefined;
}
