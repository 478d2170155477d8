import { compact, type ExtractedMethod, type JsonSchema, mapSchema, REVIVE } from "@proviso/core";
import { type Doc, withDoc } from "../types/constraints.ts";
import { isAbsent, membersOf } from "../types/members.ts";
import { SchemaBuilder } from "../types/schema-builder.ts";
import { assertResolved, isErrorType, unresolved, writtenArgument } from "../types/syntax.ts";
import { Unsupported } from "../types/unsupported.ts";
import { type TS, ts } from "../typescript.ts";

/** Whether a method returns something to await: a promise, a `Call` or any other thenable. */
export function isAsync(checker: TS.TypeChecker, signature: TS.Signature): boolean {
  return membersOf(signature.getReturnType()).some(
    (type) => type.getProperty("then") && checker.getAwaitedType(type) !== type,
  );
}

/** What a method gives once it is awaited and, if it is an `Observable`, subscribed to. */
function resultOf(checker: TS.TypeChecker, signature: TS.Signature): { type: TS.Type; node?: TS.TypeNode } {
  const declared = signature.getReturnType();
  const written = signature.getDeclaration().type;
  const type = checker.getAwaitedType(declared) ?? declared;
  const node = type === declared ? written : writtenArgument(declared, written, 0);
  const isObservable = type.getProperty("subscribe") && type.getProperty("pipe");
  const [emitted] = isObservable
    ? (type as TS.TypeReference).target
      ? checker.getTypeArguments(type as TS.TypeReference)
      : []
    : [];
  return emitted ? { type: emitted, node: writtenArgument(type, node, 0) } : { type, node };
}

/** The schema of what a method gives, with what its author should know of it. */
export function methodOutput(
  checker: TS.TypeChecker,
  signature: TS.Signature,
  doc: Doc | undefined,
): Pick<ExtractedMethod, "output" | "fullOutput" | "outputOptional" | "leftOut" | "warnings"> {
  const written = signature.getDeclaration().type;
  if (written) assertResolved(checker, written);
  const { type, node } = resultOf(checker, signature);
  if (isErrorType(type)) throw unresolved("the type");
  if (type.flags & ts.TypeFlags.Any && !written) {
    const text =
      "Its return type is inferred as any, so its result goes to the model with every property. Declare it.";
    return { warnings: [{ text }] };
  }
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || membersOf(type).every(isAbsent)) return {};
  const builder = new SchemaBuilder(checker, "output");
  const schema = builder.convert(type, node);
  const takesAnything = (part: JsonSchema): boolean => {
    const { anyOf, allOf, type } = builder.inline(part);
    return anyOf?.some(takesAnything) ?? !(type || allOf);
  };
  if (takesAnything(schema)) {
    if (builder.opaqueBecause) throw builder.opaqueBecause;
    return {};
  }
  const finish = (from: SchemaBuilder, root: JsonSchema) =>
    // A Date is written in full, whatever format a tag asks of the model.
    mapSchema(from.finish(withDoc(root, doc)), (part) =>
      part[REVIVE] === "Date" ? { ...part, format: "date-time" } : part,
    );
  const fullOutput = () => {
    const full = new SchemaBuilder(checker, "output", { withOnRequest: true });
    try {
      return { fullOutput: finish(full, full.convert(type, node)) };
    } catch (error) {
      // A getter whose type cannot be read is no reason to leave the rest unchecked.
      if (!(error instanceof Unsupported)) throw error;
      return {};
    }
  };
  return {
    output: finish(builder, schema),
    ...(builder.hasMoreOnRequest && fullOutput()),
    ...(membersOf(type).some(isAbsent) && { outputOptional: true }),
    leftOut: builder.leftOut,
    warnings: builder.warnings,
  };
}

/** If a method returns a `Call<T>`, the schema of a `T` that a model writes. */
export function methodAnswer(
  builder: SchemaBuilder,
  signature: TS.Signature,
): Pick<ExtractedMethod, "answer"> {
  const declared = signature.getReturnType();
  const type = declared.getProperty("~types") && builder.checker.getAwaitedType(declared);
  if (!type) return {};
  const written = signature.getDeclaration().type;
  if (written) assertResolved(builder.checker, written);
  return { answer: compact(builder.finish(builder.convert(type, writtenArgument(declared, written, 0)))) };
}
