import { type TS, ts } from "../typescript.ts";
import { isIgnored } from "./doc-comment.ts";
import { isExclusiveChoice } from "./orm.ts";
import { remembered } from "./remembered.ts";
import { aliasAt, bare } from "./syntax.ts";

/** An object type that a property has, and whether that property is optional. */
interface Step {
  to: TS.TypeLiteralNode;
  isOptional: boolean;
}

/**
 * The object types that converting `type` will meet within `levels` optional properties, nearest first. It goes by how
 * they are written, which takes none of the checker's work, and passes over whatever it cannot be sure of.
 * @param isPassed Whether a type is neither to be given nor followed.
 */
export function* objectsAhead(
  checker: TS.TypeChecker,
  type: TS.Type,
  levels: number,
  isPassed: (node: TS.Node) => boolean,
): Generator<TS.TypeLiteralNode> {
  const seen = new Set<TS.Node>();
  let steps = firstSteps(checker, type);
  for (let depth = 0; steps.length > 0 && depth <= levels; depth++) {
    const [here, further]: [Step[], Step[]] = [[...steps], []];
    for (const { to, isOptional } of here) {
      if (isOptional) further.push({ to, isOptional: false });
      if (isOptional || seen.has(to) || isPassed(to)) continue;
      seen.add(to);
      yield to;
      here.push(...stepsFrom(checker, to));
    }
    steps = further;
  }
}

/** A mapped type or an intersection may give a property another type than the one written. */
const firstSteps = remembered((checker, type: TS.Type) =>
  stepsThrough(
    checker,
    type
      .getProperties()
      .filter(({ valueDeclaration, declarations }) =>
        declarations?.every((each) => each === valueDeclaration),
      )
      .flatMap(({ valueDeclaration }) => valueDeclaration ?? []),
  ),
);

const stepsFrom = remembered((checker, { members }: TS.TypeLiteralNode) => stepsThrough(checker, members));

function stepsThrough(checker: TS.TypeChecker, members: readonly TS.Node[]): Step[] {
  const isData = (member: TS.Node): member is TS.PropertySignature =>
    ts.isPropertySignature(member) && !(member.type && ts.isFunctionTypeNode(bare(member.type)));
  if (!members.every(isData)) return [];
  const steps: Step[] = [];
  for (const member of members) {
    if (!member.type || isIgnored(member)) continue;
    const kinds = (ts.isUnionTypeNode(member.type) ? member.type.types : [member.type]).map(
      ({ kind }) => kind,
    );
    const isOptional = member.questionToken !== undefined || kinds.includes(ts.SyntaxKind.UndefinedKeyword);
    for (const to of objectsIn(checker, member.type, new Set())) steps.push({ to, isOptional });
    // A required property that JSON cannot carry would end the conversion of its object.
    const { StringKeyword, NumberKeyword, BooleanKeyword } = ts.SyntaxKind;
    if (!isOptional && ![StringKeyword, NumberKeyword, BooleanKeyword].some((kind) => kinds.includes(kind)))
      break;
  }
  return steps;
}

function objectsIn(checker: TS.TypeChecker, written: TS.TypeNode, seen: Set<TS.Node>): TS.TypeLiteralNode[] {
  const node = bare(written);
  if (seen.has(node)) return [];
  seen.add(node);
  if (ts.isTypeLiteralNode(node)) return [node];
  const within = (nodes: readonly TS.TypeNode[] = []) =>
    nodes.flatMap((each) => objectsIn(checker, each, seen));
  if (ts.isArrayTypeNode(node)) return within([node.elementType]);
  if (ts.isUnionTypeNode(node)) return within(node.types);
  const alias = aliasAt(checker, node);
  if (!alias) return [];
  return within(isExclusiveChoice(alias) ? (node as TS.TypeReferenceNode).typeArguments : [alias.type]);
}
