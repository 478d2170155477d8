import { type JsonSchema, UNTRUSTED } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import type { Doc } from "./constraints.ts";
import { packageOf } from "./decorators.ts";
import { docOf } from "./doc-comment.ts";
import { aliasAt } from "./syntax.ts";

/** A generic type can expand for ever. */
const MAX_TYPES = 2000;

export function saysUntrusted(doc: Doc | undefined): boolean {
  return !!doc?.tags.some(({ name }) => name === "untrusted");
}

/** `schema`, marked if any of these declarations has the tag. Whose text it is does not change with its type. */
export function markedAs(
  schema: JsonSchema,
  declarations: readonly (TS.Node | undefined)[] = [],
): JsonSchema {
  const isMarked = declarations.some((each) => each && saysUntrusted(docOf(each)));
  return isMarked ? { ...schema, [UNTRUSTED]: true } : schema;
}

/**
 * Whether a property has the tag: where it is declared, on the type that declares it, or on the alias that is its type.
 * `Pick`, a spread and the like keep the property and lose the other two.
 */
export function isTagged(checker: TS.TypeChecker, field: TS.Symbol): boolean {
  return declarationsOf(checker, field).some((declaration) => {
    const { parent } = declaration;
    const holder = ts.isTypeLiteralNode(parent) ? parent.parent : parent;
    const isNamed =
      ts.isInterfaceDeclaration(holder) || ts.isClassLike(holder) || ts.isTypeAliasDeclaration(holder);
    const written = (declaration as Partial<TS.PropertyDeclaration>).type;
    const alias = written && aliasAt(checker, written);
    return [declaration, isNamed && holder, alias].some((each) => each && saysUntrusted(docOf(each)));
  });
}

/**
 * Whether a type has a tagged property at any depth. One that gets no schema must then be untrusted as a whole.
 * @param isMarked Says that a property counts as tagged.
 */
export function holdsUntrusted(checker: TS.TypeChecker, root: TS.Type, isMarked = isTagged): boolean {
  const types = new Set([root]);
  for (const type of types) {
    if (types.size > MAX_TYPES) break;
    const inner = type.isUnionOrIntersection() ? [...type.types] : [];
    if (type.flags & ts.TypeFlags.Object) {
      if ((type as TS.TypeReference).target)
        inner.push(...checker.getTypeArguments(type as TS.TypeReference));
      inner.push(...checker.getIndexInfosOfType(type).map((index) => index.type));
      for (const member of type.getProperties()) {
        const declarations = member.declarations ?? [];
        // A library's own members lead to all of its types, and to none of the project's.
        if (declarations.some((each) => packageOf(each))) continue;
        if (isMarked(checker, member)) return true;
        inner.push(checker.getTypeOfSymbol(member));
      }
    }
    for (const each of inner) types.add(each);
  }
  return false;
}

/** Where a property is declared, and where the types that its class or interface implements or extends declare it. */
function declarationsOf(checker: TS.TypeChecker, field: TS.Symbol): TS.Node[] {
  const declarations = new Set<TS.Node>(
    // A mapped type that renames its keys drops their declarations, which the root symbols still have.
    [field, ...checker.getRootSymbols(field)].flatMap((each) => each.declarations ?? []),
  );
  for (const declaration of declarations) {
    const holder = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
    if (!ts.isClassLike(holder) && !ts.isInterfaceDeclaration(holder)) continue;
    for (const base of holder.heritageClauses?.flatMap(({ types }) => types) ?? [])
      for (const each of checker.getTypeAtLocation(base).getProperty(field.name)?.declarations ?? [])
        declarations.add(each);
  }
  return [...declarations];
}
