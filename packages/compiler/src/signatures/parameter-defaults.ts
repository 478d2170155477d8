import { symbolAt } from "../types/syntax.ts";
import { type TS, ts } from "../typescript.ts";

/** How many constants may be defined by one another. It also ends a circle of them. */
const MAX_DEPTH = 20;

/**
 * A method's parameters as JavaScript, if any has a default. Named constants are written out, and a default that takes
 * running code is `?`. Core reads this to give a method's rules the defaults that its body gets.
 */
export function writtenDefaults(
  checker: TS.TypeChecker,
  { parameters }: TS.MethodDeclaration,
): string | undefined {
  let hasDefault = false;

  function binding(node: TS.ParameterDeclaration | TS.ArrayBindingElement): string {
    if (ts.isOmittedExpression(node)) return "";
    const { name, initializer, dotDotDotToken } = node;
    const key = ts.isBindingElement(node) && node.propertyName ? `${keyOf(node.propertyName) ?? "[]"}: ` : "";
    const parts = ts.isIdentifier(name) ? [] : name.elements.map(binding).join(", ");
    const target = ts.isIdentifier(name)
      ? name.text
      : ts.isObjectBindingPattern(name)
        ? `{ ${parts} }`
        : `[${parts}]`;
    hasDefault ||= initializer !== undefined;
    const value = initializer ? ` = ${expression(initializer) ?? "?"}` : "";
    return `${dotDotDotToken ? "..." : ""}${key}${target}${value}`;
  }

  function expression(written: TS.Expression): string | undefined {
    const node = withoutTypes(written);
    if (ts.isArrayLiteralExpression(node)) return listed("[", node.elements.map(expression), "]");
    if (ts.isObjectLiteralExpression(node)) return listed("{", node.properties.map(property), "}");
    const constant = constantAt(checker, node, 0);
    if (!constant) return pathOf(node);
    const { value } = constant;
    return typeof value === "string"
      ? JSON.stringify(value)
      : `${value}${typeof value === "bigint" ? "n" : ""}`;
  }

  function property(node: TS.ObjectLiteralElementLike): string | undefined {
    const key = node.name && keyOf(node.name);
    const value = ts.isPropertyAssignment(node) ? expression(node.initializer) : undefined;
    return key && value && `${key}: ${value}`;
  }

  /** `this.limits.daily`, or the same from an earlier parameter. Core knows no other names. */
  function pathOf(written: TS.Expression): string | undefined {
    const node = withoutTypes(written);
    if (node.kind === ts.SyntaxKind.ThisKeyword || ts.isIdentifier(node)) return node.getText();
    if (!ts.isPropertyAccessExpression(node)) return undefined;
    const holder = pathOf(node.expression);
    return holder && `${holder}.${node.name.text}`;
  }

  const written = parameters.filter(({ name }) => name.getText() !== "this").map(binding);
  return hasDefault ? `(${written.join(", ")})` : undefined;
}

function listed(open: string, items: (string | undefined)[], close: string): string | undefined {
  return items.includes(undefined) ? undefined : `${open}${items.join(", ")}${close}`;
}

function keyOf(name: TS.PropertyName): string | undefined {
  return ts.isComputedPropertyName(name) ? undefined : JSON.stringify(name.text);
}

function withoutTypes(node: TS.Expression): TS.Expression {
  const isWrapper =
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? withoutTypes(node.expression) : node;
}

type Constant = { value: string | number | bigint | boolean | null };

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
};

/** A value that is the same in every call. An object that a constant holds can still be changed, so it is not one. */
function constantAt(checker: TS.TypeChecker, written: TS.Expression, depth: number): Constant | undefined {
  const node = withoutTypes(written);
  if (depth > MAX_DEPTH || ts.isCallExpression(node)) return undefined;
  if (ts.isBinaryExpression(node)) {
    const [a, b] = [node.left, node.right].map((side) => constantAt(checker, side, depth + 1)?.value);
    const operate = ARITHMETIC[node.operatorToken.getText()];
    return operate && typeof a === "number" && typeof b === "number" ? { value: operate(a, b) } : undefined;
  }
  const declaration = ts.isIdentifier(node) ? symbolAt(checker, node)?.valueDeclaration : undefined;
  if (declaration && ts.isVariableDeclaration(declaration)) {
    if (!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) return undefined;
    if (declaration.initializer) return constantAt(checker, declaration.initializer, depth + 1);
  }
  const type = checker.getTypeAtLocation(node);
  if (type.isStringLiteral() || type.isNumberLiteral()) return { value: type.value };
  if (type.flags & ts.TypeFlags.BigIntLiteral)
    return { value: BigInt(checker.typeToString(type).slice(0, -1)) };
  if (type.flags & ts.TypeFlags.BooleanLiteral) return { value: checker.typeToString(type) === "true" };
  return type.flags & ts.TypeFlags.Null ? { value: null } : undefined;
}
