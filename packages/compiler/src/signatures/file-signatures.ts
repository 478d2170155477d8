import { basename } from "node:path";
import { compact, type ExtractedMethod, type JsonSchema } from "@proviso/core";
import type { DataClass } from "../types/data-class.ts";
import { docOf } from "../types/doc-comment.ts";
import { partsOf } from "../types/members.ts";
import { SchemaBuilder } from "../types/schema-builder.ts";
import { symbolAt } from "../types/syntax.ts";
import { Unsupported } from "../types/unsupported.ts";
import { holdsUntrusted, saysUntrusted } from "../types/untrusted.ts";
import { isUntrusted, returnsUntrusted } from "../types/untrusted-flow.ts";
import { type TS, ts } from "../typescript.ts";
import { methodInput, parametersOf, typeNamesOf } from "./method-input.ts";
import { isAsync, methodAnswer, methodOutput } from "./method-output.ts";
import { writtenDefaults } from "./parameter-defaults.ts";

/** A place in a file, counted from 1 as in a stack trace. */
export interface Position {
  line: number;
  column: number;
}

interface Entry {
  start: Position;
  end: Position;
  /** The offset of its last character, before which a build inserts. */
  closing: number;
  /** How errors name it. */
  label: string;
  classes: Record<string, DataClass>;
}

/** A decorated method, as one class has it. Its span is that of the class. */
export interface MethodEntry extends Entry {
  className: string;
  name: string;
  static: boolean;
  inherited: boolean;
  /** Its class has type parameters, so a subclass may have a more specific signature. */
  generic: boolean;
  signature: Omit<ExtractedMethod, "classes">;
  /** The data classes in `signature.answer`. */
  answerClasses?: Record<string, DataClass>;
}

/** One `schemaOf<T>()`, with its schema or the reason why it has none. */
export interface TypeEntry extends Entry {
  schema?: JsonSchema;
  error?: string;
}

/** All that can be asked about one source file, as plain JSON. */
export interface FileSignatures {
  methods: MethodEntry[];
  types: TypeEntry[];
  /** Some type could not be found. */
  unresolved: boolean;
  /** Where tsc writes this file. */
  emitted?: string;
}

/** The means to read one file's types. */
export interface Checkers {
  /** Keeps `null` and `undefined` where they are written. */
  strict: TS.TypeChecker;
  /** Infers types as the project does, if that has `strictNullChecks` off. */
  loose?: () => TS.TypeChecker;
}

/** What to do about a method whose input cannot be read. */
export const METHOD_FIX = "give the decorator an explicit `input` schema (zod or JSON Schema)";
/** What to do about a `schemaOf` that cannot be read. */
export const TYPE_FIX = "pass a zod schema or a JSON Schema in place of schemaOf";

/**
 * Reads every decorated method and every `schemaOf` of a file, so that one compilation serves them all.
 * @param canWiden The caller has a wider program to try, so the first type that cannot be found ends the reading.
 */
export function fileSignatures(
  { strict: checker, loose }: Checkers,
  source: TS.SourceFile,
  canWiden: boolean,
): FileSignatures {
  const found: FileSignatures = { methods: [], types: [], unresolved: false };

  const isOver = () => canWiden && found.unresolved;
  const position = (offset: number): Position => {
    const { line, character } = source.getLineAndCharacterOfPosition(offset);
    return { line: line + 1, column: character + 1 };
  };
  const span = (node: TS.Node) => ({
    start: position(node.getStart()),
    end: position(node.end),
    closing: node.end - 1,
  });
  const place = (node: TS.Node) => {
    const file = node.getSourceFile();
    return `${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
  };
  const explain = (error: unknown, subject: string): string => {
    if (!(error instanceof Unsupported)) throw error;
    found.unresolved ||= error.unresolved;
    const path = error.path.length > 8 ? [...error.path.slice(0, 8), "…"] : error.path;
    return `${subject}${path.length > 0 ? ` "${path.join(".")}"` : ""}: ${error.message}.`;
  };

  function readMethod(owner: TS.ClassLikeDeclaration, member: TS.Symbol, isStatic: boolean): void {
    if (isOver()) return;
    const node = member.declarations?.find((each) => ts.isMethodDeclaration(each) && ts.getDecorators(each));
    if (!node || !ts.isMethodDeclaration(node)) return;
    const generic = ts.isClassLike(node.parent) && node.parent.typeParameters !== undefined;
    if (node.getSourceFile() !== source && !generic) return;
    const call = signatureOf(checker, member, node);
    if (!call) return;
    const className = classNameOf(owner);
    const label = `${className || basename(source.fileName)}.${member.name} (${place(node.name)})`;
    const docs = [node, ...(member.declarations ?? [])].map(docOf);
    const doc = docs.find((each) => each.description || each.params.size > 0) ?? docOf(node);
    const parameters = parametersOf(checker, call, doc);
    const signature: MethodEntry["signature"] = {
      ...(doc.description && { description: doc.description }),
      parameters: parameters.map(({ name, node }) => (node.dotDotDotToken ? { name, rest: true } : { name })),
      ...(loose && { outputNullable: true }),
    };
    const defaults = writtenDefaults(checker, node);
    if (defaults) signature.defaults = defaults;
    const builder = new SchemaBuilder(checker, "input");
    try {
      const { input, lone, faults } = methodInput(builder, parameters, doc);
      const errors = [...faults].map(([name, fault]) => [
        name,
        `${explain(fault, `${label}, parameter`)} ${parameterFix(name)}`,
      ]);
      Object.assign(
        signature,
        errors.length > 0 ? withFaults(input, Object.fromEntries(errors)) : { input, ...(lone && { lone }) },
      );
    } catch (error) {
      signature.inputError = `${explain(error, `${label}, parameter`)} Change it, or ${METHOD_FIX}.`;
    }
    if (isOver()) return;
    if (node.asteriskToken) {
      for (const key of ["input", "partialInput", "parameterErrors"] as const) delete signature[key];
      signature.inputError = `${label} is a generator, so calling it would not run its body. Return an array.`;
    }
    const inferring = loose && !node.type ? loose() : checker;
    const twin =
      inferring === checker
        ? member
        : membersOf(inferring, owner, isStatic).find(({ name }) => name === member.name);
    const result = (twin && signatureOf(inferring, twin, node)) ?? call;
    if (isAsync(inferring, result)) signature.async = true;
    try {
      const { leftOut = [], warnings = [], ...output } = methodOutput(inferring, result, doc.returns);
      Object.assign(signature, output);
      builder.leftOut.push(...leftOut);
      builder.warnings.push(...warnings.map((warning) => ({ ...warning, isOfResult: true })));
    } catch (error) {
      signature.outputError = `${explain(error, `${label}, result`)} Change it, or give an explicit \`output\` schema.`;
    }
    // A tag below a `@param` is read as that parameter's, where this one would mean nothing.
    const isTagged = docs.some((each) => [each, each.returns, ...each.params.values()].some(saysUntrusted));
    const returned = result.getReturnType();
    if (
      isTagged ||
      returnsUntrusted(inferring, node) ||
      (!signature.output && holdsUntrusted(inferring, returned, isUntrusted))
    )
      signature.outputUntrusted = true;
    const answers = new SchemaBuilder(inferring, "input");
    try {
      Object.assign(signature, methodAnswer(answers, result));
    } catch (error) {
      signature.answerError = `${explain(error, `${label}, result`)} Change it, or give @command a \`schema\`.`;
    }
    const parameterTypes = typeNamesOf(checker, parameters);
    if (Object.keys(parameterTypes).length > 0) signature.parameterTypes = parameterTypes;
    if (builder.leftOut.length > 0) signature.leftOut = [...new Set(builder.leftOut)];
    if (builder.warnings.length > 0) signature.warnings = builder.warnings;
    found.methods.push({
      ...span(owner),
      label,
      className,
      name: member.name,
      static: isStatic,
      inherited: node.parent !== owner,
      generic,
      signature,
      classes: builder.classes,
      ...(signature.answer && { answerClasses: answers.classes }),
    });
  }

  function readClass(node: TS.ClassLikeDeclaration): void {
    for (const isStatic of [false, true])
      for (const member of membersOf(checker, node, isStatic)) readMethod(node, member, isStatic);
  }

  function readType(node: TS.CallExpression): void {
    const builder = new SchemaBuilder(checker, "input");
    const entry: TypeEntry = { ...span(node), label: `schemaOf (${place(node)})`, classes: builder.classes };
    try {
      const written = node.typeArguments?.[0];
      if (!written) throw new Unsupported("it needs a type argument, as in schemaOf<Order>()");
      entry.schema = compact(builder.finish(builder.convert(checker.getTypeFromTypeNode(written), written)));
    } catch (error) {
      entry.error = `${explain(error, entry.label)} Change it, or ${TYPE_FIX}.`;
    }
    found.types.push(entry);
  }

  function visit(node: TS.Node): void {
    if (ts.isClassLike(node)) readClass(node);
    if (ts.isCallExpression(node) && node.arguments.length === 0 && callsSchemaOf(checker, node))
      readType(node);
    ts.forEachChild(node, visit);
  }
  visit(source);
  return found;
}

/** How to mend a parameter that a model cannot send. */
export function parameterFix(name: string): string {
  return `If the server supplies it, say so with @tool({ bound: ["${name}"] }). Otherwise change it, or ${METHOD_FIX}.`;
}

/** The part of a signature that says which parameters cannot be sent. `input` is the schema of the others. */
export function withFaults(input: JsonSchema, parameterErrors: Record<string, string>) {
  return { inputError: Object.values(parameterErrors)[0], partialInput: input, parameterErrors };
}

function membersOf(checker: TS.TypeChecker, node: TS.ClassLikeDeclaration, isStatic: boolean): TS.Symbol[] {
  const type = checker.getTypeAtLocation(node);
  // A mixin's class expression is an intersection with its base.
  const symbol = partsOf(type)
    .map((part) => part.getSymbol())
    .find((each) => each?.declarations?.includes(node));
  if (!symbol) return [];
  return (
    isStatic ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol)
  ).getProperties();
}

/** The member's own type has a generic base class's arguments filled in, but lacks an overloaded body. */
function signatureOf(checker: TS.TypeChecker, member: TS.Symbol, node: TS.MethodDeclaration) {
  const instantiated = checker.getTypeOfSymbol(member).getCallSignatures();
  return instantiated.find((each) => each.declaration === node) ?? checker.getSignatureFromDeclaration(node);
}

function classNameOf(node: TS.ClassLikeDeclaration): string {
  return node.name?.text ?? (ts.isVariableDeclaration(node.parent) ? node.parent.name.getText() : "");
}

function callsSchemaOf(checker: TS.TypeChecker, { expression, typeArguments }: TS.CallExpression): boolean {
  const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
  if (!ts.isIdentifier(name)) return false;
  if (name.text === "schemaOf") return true;
  if (typeArguments?.length !== 1 || name !== expression) return false;
  const declaration = checker.getSymbolAtLocation(name)?.declarations?.[0];
  if (declaration && ts.isImportSpecifier(declaration) && declaration.propertyName?.text === "schemaOf")
    return true;
  const symbol = symbolAt(checker, name);
  return symbol !== undefined && checker.getTypeOfSymbol(symbol).getSymbol()?.name === "schemaOf";
}
