import { type TS, ts } from "../typescript.ts";
import { Formless } from "./unsupported.ts";

/** Where a value can be imported from. */
export interface Export {
  /** A source file's path, or a package's name. */
  file: string;
  export: string;
}

/** A class whose instances a model has to supply. */
export interface DataClass {
  name: string;
  /** Where it can be imported from, if that is safe. With no `export`, only code in its own file can name it. */
  from?: { file: string; export?: string };
  /** The packages that may have it, as an export or as a member of one. The first that is installed is taken. */
  packages?: (Export & { member?: string })[];
  /** It has methods, accessors or hidden fields, so a plain object cannot stand in for an instance. */
  needsInstance: boolean;
  /** Its instances are made and checked by class-transformer and class-validator. */
  isValidated?: boolean;
}

/** Why a class that cannot be imported is of no use in an input. */
export function outOfReach(name: string): string {
  return (
    `the class ${name} has methods or non-public members, and cannot be loaded to make an instance. ` +
    "Use an interface, or export the class from a module of this project that has no top-level await"
  );
}

/** Whether a member is private or protected. */
export function isHidden(member: TS.Symbol): boolean {
  const declaration = member.valueDeclaration;
  if (!declaration) return false;
  const name = ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return true;
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

/** Whether a member's key is a symbol, as a brand's often is. */
export function isSymbolKeyed(member: TS.Symbol): boolean {
  return String(member.escapedName).startsWith("__@");
}

/** The expression that gives a field its value when its class is constructed. */
export function initializerOf(member: TS.Symbol): TS.Expression | undefined {
  return (member.valueDeclaration as TS.PropertyDeclaration | undefined)?.initializer;
}

/**
 * Whether an instance is to be made with `new`, and not from the prototype alone. `unsent` are the members that a model
 * does not supply. Throws if there is no way to make a whole instance.
 */
export function isConstructed(checker: TS.TypeChecker, owner: TS.Symbol, unsent: TS.Symbol[]): boolean {
  const unfilled = unsent.find(
    (member) => isHidden(member) && isRequiredField(member) && !initializerOf(member),
  );
  if (unfilled) {
    throw new Formless(
      `${owner.name} has the non-public field "${unfilled.name}", which a model cannot supply`,
    );
  }
  const own = unsent.find(
    (member) =>
      (isRequiredField(member) && !isSymbolKeyed(member)) ||
      initializerOf(member) ||
      member.name.startsWith("#"),
  );
  const canConstruct = checker
    .getTypeOfSymbol(owner)
    .getConstructSignatures()
    .some(({ parameters }) =>
      parameters.every(
        ({ valueDeclaration: node }) =>
          node && ts.isParameter(node) && (node.dotDotDotToken || checker.isOptionalParameter(node)),
      ),
    );
  if (own && !canConstruct) {
    throw new Formless(`${owner.name} gets "${own.name}" from its constructor, which needs arguments`);
  }
  const hasDefault = (member: TS.Symbol) => mayBeLeftOut(checker, member) && initializerOf(member);
  return (
    canConstruct &&
    (own !== undefined || checker.getDeclaredTypeOfSymbol(owner).getProperties().some(hasDefault))
  );
}

/** Whether a field is optional, or takes `undefined`. */
export function mayBeLeftOut(checker: TS.TypeChecker, field: TS.Symbol): boolean {
  const type = checker.getTypeOfSymbol(field);
  const takesUndefined =
    type.isUnion() && type.types.some(({ flags }) => flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void));
  return takesUndefined || (field.flags & ts.SymbolFlags.Optional) !== 0;
}

function isRequiredField({ flags }: TS.Symbol): boolean {
  return (flags & (ts.SymbolFlags.Property | ts.SymbolFlags.Optional)) === ts.SymbolFlags.Property;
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
