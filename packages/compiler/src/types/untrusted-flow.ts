// An inferred type has no comments. In `letters.map((letter) => ({ text: letter.body }))`, `text` is a new property, so
// the tag on `body` has to be found by following the code that gives `text` its value.

import { type TS, ts } from "../typescript.ts";
import { packageOf } from "./decorators.ts";
import { docOf } from "./doc-comment.ts";
import { isAbsent, membersOf } from "./members.ts";
import { aliasAt, symbolAt } from "./syntax.ts";
import { holdsUntrusted, isTagged, saysUntrusted } from "./untrusted.ts";

/** How many pieces of code are looked at for one property. */
const MAX_NODES = 5000;
/** How deep a type such as `string[][]` is gone into. */
const MAX_NESTING = 4;

/** Whether a property is tagged, or is an object literal's and gets its value from one that is. */
export function isUntrusted(checker: TS.TypeChecker, field: TS.Symbol): boolean {
  return isTagged(checker, field) || flowsFromTag(checker, valuesOf(checker, field));
}

/** Whether a method with no declared return type gives a tagged value, or text that is made from one. */
export function returnsUntrusted(checker: TS.TypeChecker, method: TS.MethodDeclaration): boolean {
  return !method.type && flowsFromTag(checker, returnedBy(method));
}

function flowsFromTag(checker: TS.TypeChecker, values: readonly TS.Node[]): boolean {
  const nodes = new Set(values);
  for (const node of nodes) {
    if (nodes.size > MAX_NODES) break;
    if (ts.isTypeNode(node) || (ts.isExpression(node) && isWordless(checker.getTypeAtLocation(node))))
      continue;
    const sources = sourcesOf(checker, node);
    if (sources === "tagged") return true;
    for (const source of sources) nodes.add(source);
  }
  return false;
}

/** The code that a value comes from, one step back. */
function sourcesOf(checker: TS.TypeChecker, node: TS.Node): readonly TS.Node[] | "tagged" {
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
    const name =
      ts.isPropertyAccessExpression(node) || ts.isStringLiteralLike(key) ? (key as TS.Identifier).text : "";
    return fromProperty(checker, node.expression, name);
  }
  if (ts.isBindingElement(node)) {
    const name = node.propertyName ?? node.name;
    const isNamed = ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken && "text" in name;
    return fromProperty(checker, node.parent, isNamed ? name.text : "");
  }
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return [node.parent];
  if (ts.isIdentifier(node)) return symbolAt(checker, node)?.declarations?.filter(isVariable) ?? [];
  if (ts.isVariableDeclaration(node) || ts.isParameter(node))
    return hasTag(checker, node) ? "tagged" : givenTo(checker, node);
  if (ts.isCallExpression(node)) return fromCall(checker, node);
  if (ts.isFunctionLike(node)) return returnedBy(node);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node) && node.operatorToken.getText() === "&&") return [node.right];
  // An object's properties have marks of their own.
  if (ts.isObjectLiteralExpression(node)) return node.properties.filter(ts.isSpreadAssignment);
  if (ts.isNewExpression(node) && !isText(checker, checker.getTypeAtLocation(node))) return [];
  const children: TS.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

function fromProperty(checker: TS.TypeChecker, holder: TS.Node, name: string): readonly TS.Node[] | "tagged" {
  const types = membersOf(checker.getTypeAtLocation(holder));
  const fields = types.flatMap((type) => type.getProperty(name) ?? []);
  const indexes = fields.length > 0 ? [] : types.flatMap((type) => checker.getIndexInfosOfType(type));
  const hasTaggedIndex = indexes.some(({ declaration }) => declaration && saysUntrusted(docOf(declaration)));
  if (hasTaggedIndex || fields.some((field) => isTagged(checker, field))) return "tagged";
  const values = fields.flatMap((field) => valuesOf(checker, field));
  // An object literal says exactly what the property holds. Otherwise it is untrusted if all of its holder is.
  return values.length > 0 ? values : [holder];
}

function fromCall(checker: TS.TypeChecker, call: TS.CallExpression): readonly TS.Node[] | "tagged" {
  const givesText = (node: TS.Node) => isText(checker, checker.getTypeAtLocation(node));
  const callee = checker.getResolvedSignature(call)?.declaration;
  if (callee && !ts.isJSDocSignature(callee)) {
    const doc = docOf(callee);
    if ([doc, doc.returns].some(saysUntrusted)) return "tagged";
    // Which part of the result an argument ends up in is not worked out, so all of it counts.
    if ("body" in callee && callee.body && !packageOf(callee))
      return givesText(call) || !callee.type ? [callee, ...call.arguments.filter(givesText)] : [];
  }
  const method = ts.isPropertyAccessExpression(call.expression) ? call.expression : undefined;
  const sources: TS.Node[] = method ? [method.expression] : [];
  if (!givesText(call))
    return /^(map|flatMap|from|then|all|resolve)$/.test(method?.name.text ?? "")
      ? [...sources, ...call.arguments]
      : sources;
  // A function such as JSON.stringify makes text of every property that it is given.
  const isTaggedOrFollowed = (_checker: TS.TypeChecker, field: TS.Symbol) => {
    sources.push(...valuesOf(checker, field));
    return isTagged(checker, field);
  };
  const holdsTag = (node: TS.Node) =>
    holdsUntrusted(checker, checker.getTypeAtLocation(node), isTaggedOrFollowed);
  return call.arguments.some(holdsTag) ? "tagged" : [...sources, ...call.arguments];
}

/** What a variable is set to or has added to it, or for a callback's parameter, the list that it is called for. */
function givenTo(checker: TS.TypeChecker, node: TS.VariableDeclaration | TS.ParameterDeclaration): TS.Node[] {
  const around = node.parent.parent;
  if (ts.isParameter(node)) {
    const callee = ts.isCallExpression(around) ? around.expression : undefined;
    return callee && ts.isPropertyAccessExpression(callee) ? [callee.expression] : [];
  }
  if (ts.isForOfStatement(around)) return [around.expression];
  const values: TS.Node[] = node.initializer ? [node.initializer] : [];
  const symbol = symbolAt(checker, node.name);
  const isSelf = (target: TS.Expression): boolean =>
    ts.isElementAccessExpression(target)
      ? isSelf(target.expression)
      : target.getText() === symbol?.name && symbolAt(checker, target) === symbol;
  const visit = (each: TS.Node): void => {
    if (
      ts.isBinaryExpression(each) &&
      /^(\+|\?\?|\|\|)?=$/.test(each.operatorToken.getText()) &&
      isSelf(each.left)
    )
      values.push(each.right);
    if (ts.isCallExpression(each) && ts.isPropertyAccessExpression(each.expression))
      if (/^(push|unshift|add|set)$/.test(each.expression.name.text) && isSelf(each.expression.expression))
        values.push(...each.arguments);
    ts.forEachChild(each, visit);
  };
  if (symbol && ts.isBlock(around.parent)) visit(around.parent);
  return values;
}

function hasTag(checker: TS.TypeChecker, node: TS.VariableDeclaration | TS.ParameterDeclaration): boolean {
  return [node, node.type && aliasAt(checker, node.type)].some((each) => each && saysUntrusted(docOf(each)));
}

function valuesOf(checker: TS.TypeChecker, field: TS.Symbol): TS.Node[] {
  return (field.declarations ?? []).flatMap((declaration) => valueAssignedBy(checker, declaration));
}

function valueAssignedBy(checker: TS.TypeChecker, node: TS.Node): TS.Node[] {
  if (ts.isPropertyAssignment(node)) return [node.initializer];
  if (!ts.isShorthandPropertyAssignment(node)) return [];
  return checker.getShorthandAssignmentValueSymbol(node)?.declarations?.filter(isVariable) ?? [];
}

function isVariable(node: TS.Node): boolean {
  return (
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isBindingElement(node) ||
    ts.isFunctionDeclaration(node)
  );
}

function returnedBy(node: TS.SignatureDeclaration): TS.Node[] {
  const body = "body" in node ? node.body : undefined;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const values: TS.Node[] = [];
  const visit = (each: TS.Node): void => {
    if (ts.isReturnStatement(each) && each.expression) values.push(each.expression);
    if (!ts.isFunctionLike(each)) ts.forEachChild(each, visit);
  };
  visit(body);
  return values;
}

/** A count or a test of untrusted text, such as `body.length`, carries none of its words. */
function isWordless(type: TS.Type): boolean {
  const { NumberLike, BooleanLike, BigIntLike, Null } = ts.TypeFlags;
  return membersOf(type).every(
    (each) => each.flags & (NumberLike | BooleanLike | BigIntLike | Null) || isAbsent(each),
  );
}

/** Whether a type may be text, alone or in a list or a record, with no named property to carry a mark. */
function isText(checker: TS.TypeChecker, root: TS.Type, depth = 0): boolean {
  const { String: Text, TemplateLiteral, Any, Unknown } = ts.TypeFlags;
  return membersOf(root).some((type) => {
    if (type.flags & (Text | TemplateLiteral | Any | Unknown)) return true;
    if (type.isIntersection()) return type.types.some((part) => part.flags & Text);
    if (!(type.flags & ts.TypeFlags.Object) || depth >= MAX_NESTING) return false;
    const isCollection =
      checker.isArrayLikeType(type) || /^(Readonly)?(Set|Map)$|^Promise$/.test(type.symbol?.name ?? "");
    const items =
      isCollection && (type as TS.TypeReference).target
        ? checker.getTypeArguments(type as TS.TypeReference)
        : checker.getIndexInfosOfType(type).map((index) => index.type);
    return items.some((item) => isText(checker, item, depth + 1));
  });
}
