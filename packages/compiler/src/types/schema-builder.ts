import { type JsonSchema, type MethodWarning, REVIVE, withUsedDefinitions } from "@proviso/core";
import { scalarSchema, type TS, ts } from "../typescript.ts";
import { isBuiltIn, isRevivable, textualName } from "./built-in.ts";
import { collectionSchema, withLeadingItem } from "./collection-schema.ts";
import { withDoc } from "./constraints.ts";
import type { Converter } from "./converter.ts";
import type { DataClass } from "./data-class.ts";
import { packageOf } from "./decorators.ts";
import { Definitions, unusedName } from "./definitions.ts";
import { docOf, isIgnored } from "./doc-comment.ts";
import { isAbsent, membersOf } from "./members.ts";
import { Nesting, TooLarge } from "./nesting.ts";
import { needsCode, objectSchema } from "./object-schema.ts";
import { originOf } from "./origin.ts";
import { isFieldReference, isPrismaFilter, objectIdClass, objectIdSchema } from "./orm.ts";
import { remembered } from "./remembered.ts";
import { BIGINT_PATTERN, patternOf } from "./string-pattern.ts";
import { aliasAt, assertResolved, bare, isErrorType, unresolved, writtenMembers } from "./syntax.ts";
import { aliasesIn, argumentFor, NO_ARGUMENTS, type Scope, scopeWithin } from "./type-arguments.ts";
import { unionOf } from "./union.ts";
import { Formless, Unsupported } from "./unsupported.ts";

// A generic type can expand for ever without repeating itself.
const MAX_DEPTH = 140;
// Entities that refer to each other can lead further than the stack goes, so from here they are put off.
const DEFER_DEPTH = 100;
const MAX_TYPES = 20_000;

const FIELD_REFERENCE = new Formless("a reference to a column has no JSON form");
const STRING_FORMATS = { Date: "date-time", URL: "uri" };

const scalarOf = remembered(scalarSchema);

/** Builds one self-contained schema: {@link convert} each type in it, then {@link finish}. */
export class SchemaBuilder implements Converter {
  readonly checker: TS.TypeChecker;
  readonly direction: "input" | "output";
  readonly withOnRequest: boolean;
  hasMoreOnRequest = false;
  /** The classes that the schema marks, by key. */
  readonly classes: Record<string, DataClass> = {};
  /** Why some part of an output may be any JSON. */
  opaqueBecause: Unsupported | undefined;
  /** The parts that were left out because JSON cannot carry them. */
  readonly leftOut: string[] = [];
  readonly warnings: MethodWarning[] = [];
  readonly #classKeys = new Map<TS.Symbol, string>();
  readonly #ids = new Map<object | undefined, number>();
  readonly #definitions = new Definitions();
  readonly #nesting: Nesting;
  #scope: Scope = NO_ARGUMENTS;
  #depth = 0;
  #converted = 0;

  constructor(checker: TS.TypeChecker, direction: "input" | "output", { withOnRequest = false } = {}) {
    this.checker = checker;
    this.direction = direction;
    this.withOnRequest = withOnRequest;
    this.#nesting = new Nesting(checker);
  }

  convert(type: TS.Type, node?: TS.TypeNode): JsonSchema {
    if (this.#depth > 0) return this.#convert(type, node);
    this.#converted = 0;
    const schema = this.#convert(type, node);
    this.#depth++;
    try {
      this.#definitions.buildDeferred();
    } finally {
      this.#depth--;
    }
    return schema;
  }

  #convert(type: TS.Type, node?: TS.TypeNode): JsonSchema {
    if (node) assertResolved(this.checker, node);
    if (isErrorType(type)) throw unresolved("the type");
    if (++this.#converted > MAX_TYPES || this.#depth >= MAX_DEPTH) throw new TooLarge();
    const scope = this.#scope;
    const given = node && { node: bare(node), scope };
    const written = given && (argumentFor(this.checker, given) ?? given);
    const origin = written && originOf(this.checker, written);
    this.#scope =
      origin?.scope ?? (written ? scopeWithin(this.checker, written.node, written.scope) : NO_ARGUMENTS);
    this.#depth++;
    try {
      if (origin) return withDoc(this.convert(type, origin.node), origin.doc);
      return this.#documented(type, written?.node);
    } finally {
      this.#depth--;
      this.#scope = scope;
    }
  }

  typeAt(node: TS.TypeNode): TS.Type {
    const argument = argumentFor(this.checker, { node: bare(node), scope: this.#scope });
    return this.checker.getTypeFromTypeNode(argument?.node ?? node);
  }

  /** Does some converting, or gives the fault that it meets. The builder is then as it was before. */
  #attempt<T>(convert: () => T): T | Unsupported {
    const restore = this.#definitions.checkpoint();
    const leftOut = this.leftOut.length;
    const warnings = this.warnings.length;
    try {
      return convert();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      restore();
      this.leftOut.length = leftOut;
      this.warnings.length = warnings;
      return error;
    }
  }

  optional(
    convert: () => JsonSchema,
    label: string | undefined,
    declaration?: TS.Node,
  ): JsonSchema | undefined {
    const before = this.leftOut.length;
    this.#nesting.depth++;
    const schema = this.#attempt(convert);
    this.#nesting.depth--;
    if (!(schema instanceof Unsupported)) {
      // All that is left of `Buffer | null` is of no use.
      if (schema.type !== "null" || this.leftOut.length === before) return schema;
      this.leftOut.length = before;
    } else if (!(schema instanceof Formless)) throw schema;
    if (label && this.#nesting.level === undefined && !packageOf(declaration)) this.leftOut.push(label);
    return undefined;
  }

  /** The schema of a parameter, or nothing if it is optional and JSON cannot carry it. */
  parameter(name: string, isOptional: boolean, convert: () => JsonSchema): JsonSchema | undefined {
    const { value, limit } = this.#nesting.fit(() =>
      this.#attempt(() => (isOptional ? this.optional(convert, undefined) : convert())),
    );
    if (!value) this.leftOut.push(name);
    else if (limit !== undefined)
      this.leftOut.push(`the objects in ${name} that are more than ${limit} optional properties deep`);
    return value;
  }

  warn(warning: MethodWarning): void {
    if (!this.warnings.some(({ text }) => text === warning.text)) this.warnings.push(warning);
  }

  /** `schema`, or what it refers to if it is a reference. */
  inline(schema: JsonSchema): JsonSchema {
    const { $ref, ...rest } = schema;
    return $ref ? { ...this.#definitions.named.get($ref.slice("#/$defs/".length)), ...rest } : schema;
  }

  /** `root` with the definitions that it refers to. */
  finish(root: JsonSchema): JsonSchema {
    const { named } = this.#definitions;
    return named.size === 0
      ? root
      : withUsedDefinitions({ ...this.inline(root), $defs: Object.fromEntries(named) });
  }

  register(symbol: TS.Symbol, dataClass: DataClass): string {
    const key = this.#classKeys.get(symbol) ?? unusedName(symbol.name, this.#classKeys.values());
    this.#classKeys.set(symbol, key);
    this.classes[key] = dataClass;
    return key;
  }

  noJsonForm(type: TS.Type): Formless {
    return new Formless(`the type ${this.checker.typeToString(type)} has no JSON form`);
  }

  opaque(reason: Unsupported): JsonSchema {
    this.opaqueBecause ??= reason;
    return {};
  }

  /** Adds the comments of the aliases and declarations that name the type. The nearest wins. */
  #documented(type: TS.Type, node?: TS.TypeNode): JsonSchema {
    const present = membersOf(type).filter((member) => !isAbsent(member));
    const [only] = present;
    if (!only) throw this.noJsonForm(type);
    // Most types are a keyword, which nothing can have a comment on.
    if (
      present.length === 1 &&
      only.flags & (ts.TypeFlags.String | ts.TypeFlags.Number) &&
      (!node || ts.isToken(node))
    )
      return this.#single(only);
    if (node && ts.isUnionTypeNode(node)) {
      // NonNullable may have taken null out of the type.
      const isGone = (member: TS.Type) =>
        isAbsent(member) || (member.flags & ts.TypeFlags.Null && !present.includes(member));
      const written = node.types.filter((member) => !isGone(this.checker.getTypeFromTypeNode(member)));
      if (written.length === 1) return this.convert(type, written[0]);
    }
    const alias = node && aliasAt(this.checker, node);
    if (alias && !alias.typeParameters) return withDoc(this.convert(type, alias.type), docOf(alias));
    if (alias && !alias.getSourceFile().hasNoDefaultLib) return this.convert(type, alias.type);
    const subject = present.length === 1 ? only : type;
    const schema = this.#shared(subject, node, () =>
      present.length === 1 ? this.#single(only, node) : this.#union(present, node),
    );
    const declaration = (subject.aliasSymbol ?? subject.getSymbol())?.declarations?.[0];
    if (!declaration || schema.$ref || schema[REVIVE] === "URL" || declaration === node?.parent)
      return schema;
    // The comment on a generic alias is about the operation, and not about this value.
    const isNamed = ts.isTypeAliasDeclaration(declaration)
      ? !declaration.typeParameters
      : ts.isInterfaceDeclaration(declaration) ||
        ts.isClassLike(declaration) ||
        ts.isEnumDeclaration(declaration);
    return isNamed && !isBuiltIn(subject) ? withDoc(schema, docOf(declaration)) : schema;
  }

  #shared(type: TS.Type, node: TS.TypeNode | undefined, build: () => JsonSchema): JsonSchema {
    // A cycle through an unnamed list or union also passes through a type with a better name.
    if (!type.aliasSymbol && (type.isUnion() || this.checker.isArrayType(type))) return build();
    const idOf = (each: object | undefined) =>
      this.#ids.get(each) ?? this.#ids.set(each, this.#ids.size).size - 1;
    const isFilter = isPrismaFilter(type);
    const key = isFilter
      ? `${idOf(type.aliasSymbol)}`
      : `${idOf(type)} ${aliasesIn(this.checker, type, this.#scope)}`;
    // How a type was written can decide its tags and the order of its unions, unless it is a plain class or interface.
    const isPlain = type.isClassOrInterface() && !type.typeParameters;
    const writing =
      isPlain || isFilter ? [] : [node, ...[...this.#scope.values()].map((argument) => argument.node)];
    const name = (type.aliasSymbol ?? type.getSymbol())?.name.replace(/^__.*|\W/g, "") || "Type";
    return this.#definitions.schemaOf(
      {
        key,
        writing: writing.map(idOf).join(),
        name,
        level: this.#nesting.level,
        mayWait: isPlain && this.direction === "output" && this.#depth > DEFER_DEPTH,
      },
      build,
    );
  }

  /** Members come in the order written. The checker's order depends on what else it has seen. */
  #union(members: TS.Type[], node?: TS.TypeNode): JsonSchema {
    const written = new Map<TS.Type, TS.TypeNode | undefined>();
    for (const member of node ? writtenMembers(this.checker, node) : []) {
      const type = this.typeAt(member);
      for (const part of membersOf(type)) written.set(part, part === type ? member : undefined);
    }
    // In `Page<T> | null` the written member is not the instantiated one, but only one can be meant.
    const generic = [...written].filter(([type]) => !members.includes(type) && !isAbsent(type));
    const [instance, ...others] = members.filter((type) => !written.has(type));
    if (instance && others.length === 0 && generic.length === 1) written.set(instance, generic[0]?.[1]);
    const ordered = new Set([...[...written.keys()].filter((type) => members.includes(type)), ...members]);
    // In `Decimal | number | string` the object is only another way to give the value, and a model has no use for it.
    const isScalar = ({ flags }: TS.Type) => flags & (ts.TypeFlags.String | ts.TypeFlags.Number);
    if (this.direction === "input" && members.some(isScalar))
      for (const type of members) if (needsCode(this.checker, type)) ordered.delete(type);
    const wanted = [...ordered].filter((type) => !isIgnoredMember(type));
    if (this.direction === "output")
      return unionOf(wanted.map((type) => this.convert(type, written.get(type))));

    let fault: Formless | undefined;
    const schemas: JsonSchema[] = [];
    for (const type of wanted) {
      const schema = isFieldReference(type)
        ? FIELD_REFERENCE
        : this.#attempt(() => this.convert(type, written.get(type)));
      if (schema instanceof Formless) fault ??= schema;
      else if (schema instanceof Unsupported) throw schema;
      else schemas.push(schema);
    }
    if (schemas.length === 0) throw fault?.copy() ?? new Unsupported("every member of the enum is hidden");
    if (fault && schemas.every(({ type }) => type === "null"))
      this.leftOut.push(`all but null where ${fault.message}`);
    return unionOf(schemas);
  }

  #single(type: TS.Type, node?: TS.TypeNode): JsonSchema {
    const { TypeFlags: Is } = ts;
    if (type.flags & (Is.Any | Is.Unknown)) return {};
    if (type.flags & Is.BigInt) return { type: "string", pattern: `^${BIGINT_PATTERN}$`, [REVIVE]: "bigint" };
    if (type.flags & Is.BigIntLiteral) {
      const digits = this.checker.typeToString(type).slice(0, -1);
      return { type: "string", enum: [digits], [REVIVE]: "bigint" };
    }
    if (type.flags & (Is.TemplateLiteral | Is.StringMapping))
      return { type: "string", pattern: `^${patternOf(type)}$` };
    if (type.isStringLiteral() || type.isNumberLiteral())
      return { type: typeof type.value, const: type.value };
    if (type.flags & (Is.String | Is.Number | Is.BooleanLike | Is.Null)) return scalarOf(this.checker, type);
    if (type.flags & Is.Enum) throw new Unsupported("an enum's values must be constants");
    if (type.flags & Is.NonPrimitive) return this.direction === "input" ? { type: "object" } : {};
    if (type.flags & Is.Instantiable) return this.#generic(type);
    if (type.isIntersection()) return this.#intersection(type, node);
    if (isFieldReference(type)) throw FIELD_REFERENCE.copy();
    if (!(type.flags & Is.Object) || isCallable(type)) throw this.noJsonForm(type);
    const objectId = this.direction === "input" && objectIdClass(type);
    if (objectId) return objectIdSchema(this.register(type.symbol, objectId));
    const name = textualName(type);
    if (name) return { type: "string", format: STRING_FORMATS[name], [REVIVE]: name };
    return collectionSchema(this, type, node) ?? this.#object(type, node);
  }

  #object(type: TS.Type, node?: TS.TypeNode): JsonSchema {
    return this.#nesting.object(type, () => objectSchema(this, type, node));
  }

  #generic(type: TS.Type): JsonSchema {
    const name = this.checker.typeToString(type);
    const reason = new Formless(`${name} depends on a type parameter, so its shape is unknown`);
    if (this.direction === "output") {
      this.warn({
        text: `A part of its result goes to the model unchecked, with every property: ${reason.message}. Give it a type, or leave it out with \`show\`.`,
        unsafe: true,
      });
      return this.opaque(reason);
    }
    // A method chooses its own type arguments to suit its caller, so any value within the constraint will do.
    const declaration = type.isTypeParameter() ? type.symbol.declarations?.[0] : undefined;
    const isOwn =
      declaration && ts.isTypeParameterDeclaration(declaration) && ts.isMethodDeclaration(declaration.parent);
    const constraint = isOwn && declaration.constraint && this.checker.getBaseConstraintOfType(type);
    if (!constraint) throw reason;
    return this.convert(constraint);
  }

  #intersection(type: TS.IntersectionType, node?: TS.TypeNode): JsonSchema {
    const { checker } = this;
    if (isCallable(type)) throw this.noJsonForm(type);
    // Beside a primitive, a list or a Date, an object type is a brand, and exists only for the compiler.
    const carriers = type.types.filter(
      (part) =>
        !(part.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)) ||
        checker.isArrayLikeType(part) ||
        isRevivable(part),
    );
    // Objects are closed, so no item could fit each of two lists' schemas on its own.
    const areLists = carriers.length > 1 && carriers.every((part) => checker.isArrayType(part));
    const merged = areLists && collectionSchema(this, type);
    if (merged) return merged;
    const written = node && ts.isIntersectionTypeNode(node) ? node.types : [];
    const schemas = carriers.map((part) =>
      this.convert(
        part,
        written.find((each) => this.typeAt(each) === part),
      ),
    );
    if (schemas.length > 1) return { allOf: schemas };
    return schemas[0] ? withLeadingItem(type, schemas[0]) : this.#object(type);
  }
}

function isCallable(type: TS.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

function isIgnoredMember(type: TS.Type): boolean {
  return (type.flags & ts.TypeFlags.EnumLiteral) !== 0 && isIgnored(type.getSymbol()?.valueDeclaration);
}
