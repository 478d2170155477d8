import { type TS, ts } from "../typescript.ts";
import { symbolAt } from "./syntax.ts";

/** A decorator of a library, as a class or a member uses it. */
export interface Applied {
  /** The package that declares it. */
  library: string;
  name: string;
  args: readonly TS.Expression[];
  /** The name of the project's own decorator that applies it, perhaps only at times and with other arguments. */
  through?: string;
}

const MAX_WRAPPERS = 3;

/** The installed package that a declaration is in, if it is in one. */
export function packageOf(node: TS.Node | undefined): string | undefined {
  const path = node?.getSourceFile().fileName ?? "";
  const at = path.lastIndexOf("/node_modules/");
  return at < 0 ? undefined : /^(@[^/]+\/)?[^/]+/.exec(path.slice(at + "/node_modules/".length))?.[0];
}

/** The libraries' decorators on a declaration, with those that the project's own decorators are made of. */
export function decoratorsOf(checker: TS.TypeChecker, node: TS.Node | undefined): Applied[] {
  const written = node && ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : [];
  return written.flatMap(({ expression }) => appliedBy(checker, expression, undefined, new Set()));
}

function appliedBy(
  checker: TS.TypeChecker,
  expression: TS.Expression,
  through: string | undefined,
  outer: ReadonlySet<TS.Node>,
): Applied[] {
  const isCall = ts.isCallExpression(expression);
  const callee = isCall ? expression.expression : expression;
  const symbol = symbolAt(checker, ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const declaration = symbol?.declarations?.findLast((each) => !ts.isModuleDeclaration(each));
  if (!symbol || !declaration || outer.has(declaration)) return [];
  const library = packageOf(declaration);
  if (library) return [{ library, name: symbol.name, args: isCall ? expression.arguments : [], through }];
  if (outer.size >= MAX_WRAPPERS) return [];

  const found: Applied[] = [];
  const within = new Set([...outer, declaration]);
  const visit = (node: TS.Node): void => {
    // A method of a value, such as `text.trim()`, is no decorator, and finding its type would be slow.
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression))
      found.push(...appliedBy(checker, node, through ?? symbol.name, within));
    ts.forEachChild(node, visit);
  };
  visit(declaration);
  return found;
}

/** What an object literal among a decorator's arguments gives for an option. */
export function optionOf({ args }: Applied, name: string): TS.Expression | undefined {
  return args
    .filter(ts.isObjectLiteralExpression)
    .flatMap(({ properties }) => properties.filter(ts.isPropertyAssignment))
    .find((property) => property.name.getText() === name)?.initializer;
}

/** Whether a decorator is given `true` for an option. */
export function isSet(applied: Applied, name: string): boolean {
  return optionOf(applied, name)?.kind === ts.SyntaxKind.TrueKeyword;
}

/** The declarations of a class and of those that it extends, through helpers such as `PartialType(Base)` too. */
export function lineageOf(checker: TS.TypeChecker, symbol: TS.Symbol | undefined): TS.ClassLikeDeclaration[] {
  const found = new Set<TS.ClassLikeDeclaration>();
  const add = (each: TS.Symbol | undefined): void => {
    const node = each?.valueDeclaration;
    if (!node || !ts.isClassLike(node) || found.has(node)) return;
    found.add(node);
    const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (base) addBases(base.expression);
  };
  const addBases = (node: TS.Expression): void => {
    if (ts.isCallExpression(node)) node.arguments.forEach(addBases);
    else add(symbolAt(checker, node));
  };
  add(symbol);
  return [...found];
}
