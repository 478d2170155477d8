import { type TS, ts } from "../typescript.ts";
import type { Doc } from "./constraints.ts";
import { docOf } from "./doc-comment.ts";
import { isMapped } from "./members.ts";
import { aliasAt, bare, symbolAt, writtenArgument } from "./syntax.ts";
import { argumentFor, scopeWithin, type Written } from "./type-arguments.ts";

/** Where a type was first written, with the comment of the property that has it. */
export interface Origin extends Written {
  doc?: Doc;
}

/**
 * What an indexed access, a conditional type or `NonNullable` selects, where that is certain. The checker gives only
 * the resulting type, which has lost its alias and so its doc tags.
 */
export function originOf(checker: TS.TypeChecker, { node, scope }: Written): Origin | undefined {
  const part = (child: TS.TypeNode) => {
    const written = { node: bare(child), scope };
    return argumentFor(checker, written) ?? written;
  };
  if (ts.isIndexedAccessTypeNode(node)) {
    const key = checker.getTypeFromTypeNode(part(node.indexType).node);
    return memberOf(checker, followed(checker, part(node.objectType)), key);
  }
  if (ts.isConditionalTypeNode(node)) {
    const [subject, bound] = [node.checkType, node.extendsType].map((side) =>
      concrete(checker, part(side).node),
    );
    // These take both branches, or neither.
    const distributes = ts.TypeFlags.Union | ts.TypeFlags.Any | ts.TypeFlags.Never;
    if (!subject || !bound || subject.flags & distributes) return undefined;
    return { node: checker.isTypeAssignableTo(subject, bound) ? node.trueType : node.falseType, scope };
  }
  const alias = aliasAt(checker, node);
  const isNonNullable = alias?.name.text === "NonNullable" && alias.getSourceFile().hasNoDefaultLib;
  const argument = isNonNullable && (node as TS.TypeReferenceNode).typeArguments?.[0];
  return argument ? { node: argument, scope } : undefined;
}

/** A type as written, past all that only selects or renames it. */
function followed(checker: TS.TypeChecker, written: Written, seen = new Set<TS.Node>()): Written {
  if (seen.has(written.node)) return written;
  seen.add(written.node);
  const alias = aliasAt(checker, written.node);
  const next =
    argumentFor(checker, written) ??
    originOf(checker, written) ??
    (alias && !alias.typeParameters ? { node: alias.type, scope: written.scope } : undefined);
  return next ? followed(checker, { node: bare(next.node), scope: next.scope }, seen) : written;
}

function memberOf(checker: TS.TypeChecker, { node, scope }: Written, key: TS.Type): Origin | undefined {
  const owner = checker.getTypeFromTypeNode(node).getNonNullableType();
  if (key.flags & ts.TypeFlags.Number && checker.isArrayType(owner)) {
    const element = writtenArgument(owner, node, 0);
    return element && { node: element, scope };
  }
  if (!key.isStringLiteral() || !(owner.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
    return undefined;
  const property = owner.getProperty(key.value);
  const [declaration, ...others] = property?.declarations ?? [];
  const written = (declaration as { type?: TS.TypeNode } | undefined)?.type;
  if (!property || !declaration || !written || others.length > 0) return undefined;
  // A mapped type keeps a property's declaration even when it gives the property another type.
  const [has, declared] = [checker.getTypeOfSymbol(property), checker.getTypeFromTypeNode(written)];
  if (isMapped(owner) && has.getNonNullableType() !== declared.getNonNullableType()) return undefined;
  return { node: written, scope: scopeWithin(checker, node, scope), doc: docOf(declaration) };
}

/** The type of a node that mentions no type parameter. */
function concrete(checker: TS.TypeChecker, node: TS.TypeNode): TS.Type | undefined {
  const isOpen = (each: TS.Node): boolean =>
    ts.isInferTypeNode(each) ||
    ts.isThisTypeNode(each) ||
    (ts.isTypeReferenceNode(each) &&
      ((symbolAt(checker, each.typeName)?.flags ?? 0) & ts.SymbolFlags.TypeParameter) !== 0) ||
    ts.forEachChild(each, isOpen) === true;
  return isOpen(node) ? undefined : checker.getTypeFromTypeNode(node);
}
