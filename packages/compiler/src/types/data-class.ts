import { type TS, ts } from "../typescript.ts";

/** A class whose instances a model has to supply. */
export interface DataClass {
  name: string;
  /** Where it can be imported from, if that is safe. */
  from?: { file: string; export: string };
  /** It has methods, accessors or hidden fields, so a plain object cannot stand in for an instance. */
  needsInstance: boolean;
}

/** Whether a member is private or protected. */
export function isHidden(member: TS.Symbol): boolean {
  const declaration = member.valueDeclaration;
  if (!declaration) return false;
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return true;
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

/** How to import a class, unless it is abstract, not exported, or in a module that could still be loading. */
export function exportOf(checker: TS.TypeChecker, symbol: TS.Symbol): DataClass["from"] {
  const declaration = symbol.valueDeclaration;
  if (!declaration || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract) return undefined;
  const source = declaration.getSourceFile();
  const module = checker.getSymbolAtLocation(source);
  // Importing a module that is waiting for this very call would never finish.
  if (!module || source.isDeclarationFile || awaitsAtTopLevel(source)) return undefined;
  const exported = checker.getExportsOfModule(module).find((candidate) => {
    if (candidate.declarations?.some(ts.isTypeOnlyExportDeclaration)) return false;
    const target = candidate.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(candidate) : candidate;
    return target.valueDeclaration === declaration;
  });
  return exported && { file: source.fileName, export: exported.name };
}

function awaitsAtTopLevel(node: TS.Node): boolean {
  if (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword) return true;
  return !ts.isFunctionLike(node) && ts.forEachChild(node, awaitsAtTopLevel) === true;
}
