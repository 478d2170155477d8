import { type JsonSchema, UNTRUSTED } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import { builtInOwner, isBuiltIn, isRevivable } from "./built-in.ts";
import { withDoc } from "./constraints.ts";
import type { Converter, Members } from "./converter.ts";
import { isHidden, isSymbolKeyed } from "./data-class.ts";
import { docOf, isIgnored } from "./doc-comment.ts";
import { inputFields } from "./input-object.ts";
import { isAbsent, isMapped, membersOf, partsOf } from "./members.ts";
import { isMongooseDocument } from "./orm.ts";
import { outputFields } from "./output-object.ts";
import { remembered } from "./remembered.ts";
import { patternOf } from "./string-pattern.ts";
import { assertResolved, writtenValue } from "./syntax.ts";
import { Unsupported } from "./unsupported.ts";
import { holdsUntrusted, markedAs } from "./untrusted.ts";

/** A closed object schema. */
export function closedObject(properties: [string, JsonSchema][], required: string[]): JsonSchema {
  return {
    type: "object",
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    additionalProperties: false,
  };
}

/** The schema of an interface, class, record, object literal type, or an intersection of them. */
export function objectSchema(builder: Converter, type: TS.Type, node?: TS.TypeNode): JsonSchema {
  const { checker } = builder;
  for (const declaration of partsOf(type).flatMap((part) => part.getSymbol()?.declarations ?? [])) {
    if (ts.isInterfaceDeclaration(declaration) || ts.isClassLike(declaration))
      assertResolved(checker, declaration);
  }
  const isOutput = builder.direction === "output";
  if (isOutput && type.getProperty("toJSON") && !isMongooseDocument(type)) {
    const anything = builder.opaque(
      new Unsupported(`${checker.typeToString(type)} decides its own JSON form, with toJSON`),
    );
    return holdsUntrusted(checker, type) ? { ...anything, [UNTRUSTED]: true } : anything;
  }
  if (isOutput && isBuiltIn(type) && /^(\w+\d+(Clamped)?Array|ArrayBuffer)$/.test(type.symbol.name))
    return builder.opaque(builder.noJsonForm(type));
  // It reaches the model as text, so it cannot be left out as a stream or a promise is.
  if (isOutput && isBuiltIn(type) && type.symbol.name === "RegExp")
    throw new Unsupported(builder.noJsonForm(type).message);
  const members = isOutput ? outputMembers(checker, type) : inputMembers(checker, type);
  if (!members) throw builder.noJsonForm(type);
  const { fields, mark } = (isOutput ? outputFields : inputFields)(builder, {
    ...members,
    schemaOf: (member) => {
      if (members.code.includes(member))
        throw builder.noJsonForm(checker.getNonNullableType(checker.getTypeOfSymbol(member)));
      return fieldSchema(builder, type, member, node);
    },
  });
  const closed = closedObject(
    fields.map(({ name, schema }) => [name, schema]),
    fields.filter(({ isOptional }) => !isOptional).map(({ name }) => name),
  );
  return { ...withIndexes(builder, closed, type, node), ...mark };
}

const inputMembers = remembered((checker, type: TS.Type) => sortedMembers(checker, type, false));
const outputMembers = remembered((checker, type: TS.Type) => sortedMembers(checker, type, true));

/** An object type's members by kind, unless it is all code or one of the platform's objects. */
function sortedMembers(
  checker: TS.TypeChecker,
  type: TS.Type,
  isOutput: boolean,
): Omit<Members, "schemaOf"> | undefined {
  const parts = partsOf(type);
  const all = checker.getPropertiesOfType(type);
  const code = all.filter((member) => isCode(checker, type, member));
  const instance = parts.find((part) => (part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  const isPlatform =
    parts.some((part) => part.isClassOrInterface() || isInstantiation(part)) && parts.some(isBuiltIn);
  const isMappedPlatform = isMapped(type) && all.every(builtInOwner);
  if ((isPlatform || isMappedPlatform) && code.length > 0) return undefined;

  const visible = all.filter((member) => !isHidden(member) && !isSymbolKeyed(member));
  const isAccessor = (member: TS.Symbol) => instance && member.flags & ts.SymbolFlags.Accessor;
  const data = visible.filter((member) => {
    if (isAccessor(member)) return false;
    if (!code.includes(member)) return true;
    const isOptionalMethod =
      member.flags & ts.SymbolFlags.Optional && member.declarations?.some(ts.isMethodDeclaration);
    // A function that a model would have to supply is kept, so that the fault is reported.
    return !(isOutput || isOptionalMethod || instance?.getProperty(member.name));
  });
  if (data.length === 0 && code.length > 0) return undefined;

  const unwanted = data.filter(
    (member) =>
      membersOf(checker.getTypeOfSymbol(member)).every(isAbsent) || isIgnored(member.declarations?.[0]),
  );
  const isWanted = (member: TS.Symbol) => !unwanted.includes(member);
  return {
    type,
    owner: instance?.getSymbol(),
    all: all.filter(isWanted),
    data: inDeclarationOrder(data).filter(isWanted),
    code,
    getters: visible.filter(
      (member) => isAccessor(member) && member.flags & ts.SymbolFlags.GetAccessor && !code.includes(member),
    ),
  };
}

/** Whether a member is a function, or the empty object that a mapped type such as `DeepPartial` makes of a method. */
function isCode(checker: TS.TypeChecker, owner: TS.Type, member: TS.Symbol): boolean {
  const present = membersOf(checker.getTypeOfSymbol(member)).filter(
    (each) => !isAbsent(each) && !(each.flags & ts.TypeFlags.Null),
  );
  const [type] = present;
  if (!type) return false;
  if (present.every((each) => each.getCallSignatures().length > 0)) return true;
  const wasMethod = member.declarations?.some(
    (each) => ts.isMethodDeclaration(each) || ts.isMethodSignature(each),
  );
  return (
    Boolean(wasMethod) &&
    present.length === 1 &&
    isMapped(owner) &&
    isMapped(type) &&
    type.getProperties().length === 0
  );
}

/** Whether a type is a function, or has methods that no class of the project supplies. */
export const needsCode = remembered((checker, type: TS.Type): boolean => {
  if (!(type.flags & ts.TypeFlags.Object) || checker.isArrayLikeType(type) || isRevivable(type)) return false;
  const declaration = type.getSymbol()?.valueDeclaration;
  if (declaration && ts.isClassLike(declaration) && !declaration.getSourceFile().isDeclarationFile)
    return false;
  return (
    type.getCallSignatures().length > 0 ||
    type
      .getProperties()
      .some((member) => !(member.flags & ts.SymbolFlags.Optional) && isCode(checker, type, member))
  );
});

function fieldSchema(builder: Converter, owner: TS.Type, field: TS.Symbol, node?: TS.TypeNode): JsonSchema {
  const { checker } = builder;
  const type = checker.getTypeOfSymbol(field);
  const [declaration, ...others] = field.declarations ?? [];
  const doc = declaration && docOf(declaration);
  const written = (declaration as { type?: TS.TypeNode } | undefined)?.type;
  const isOfType = (candidate: TS.TypeNode) =>
    checker.getNonNullableType(type) === checker.getNonNullableType(builder.typeAt(candidate));
  const value = writtenValue(node);
  const common = value && isOfType(value) ? value : undefined;
  // A mapped type keeps a field's declaration even when it gives the field another type, and so do its heirs.
  const wasMapped = isMapped(owner) || (!owner.isIntersection() && !field.valueDeclaration);
  if (common || (written && wasMapped && !isOfType(written)))
    return withDoc(builder.convert(type, common), { description: doc?.description, tags: [] });
  // Each part of an intersection that declares the field has its say.
  const more = owner.isIntersection() ? others.map(docOf) : [];
  return more.reduce(withDoc, withDoc(builder.convert(type, written), doc));
}

function withIndexes(builder: Converter, closed: JsonSchema, type: TS.Type, node?: TS.TypeNode): JsonSchema {
  const schema = { ...closed };
  for (const index of builder.checker.getIndexInfosOfType(type)) {
    if (index.keyType.flags & ts.TypeFlags.ESSymbol || membersOf(index.type).every(isAbsent)) continue;
    const values = markedAs(builder.convert(index.type, index.declaration?.type ?? writtenValue(node)), [
      index.declaration,
    ]);
    const keys = patternOf(index.keyType);
    if (keys === patternOf(builder.checker.getStringType())) schema.additionalProperties = values;
    else schema.patternProperties = { ...schema.patternProperties, [`^${keys}$`]: values };
    if (Object.keys(schema.properties ?? {}).length === 0) delete schema.properties;
  }
  return schema;
}

/** Mapped types such as `Omit` list their keys in the order that the checker first met them, anywhere. */
function inDeclarationOrder(fields: TS.Symbol[]): TS.Symbol[] {
  const parents = fields.map((field) => field.declarations?.[0]?.parent);
  const group = (field: TS.Symbol) => parents.indexOf(field.declarations?.[0]?.parent);
  const position = (field: TS.Symbol) => field.declarations?.[0]?.pos ?? 0;
  return fields.toSorted((a, b) => group(a) - group(b) || position(a) - position(b));
}

function isInstantiation(type: TS.Type): boolean {
  return ((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0;
}
