import type { JsonSchema } from "@proviso/core";
import { ON_REQUEST, REVIVE, ROW, UNTRUSTED } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import { builtInOwner } from "./built-in.ts";
import type { Converter, Field, Members } from "./converter.ts";
import { mayBeLeftOut } from "./data-class.ts";
import { isEntity, isMongooseDocument, isMongooseMachinery } from "./orm.ts";
import { exposureOf } from "./serialiser.ts";
import { writtenArgument } from "./syntax.ts";
import { under } from "./unsupported.ts";
import { isUntrusted } from "./untrusted-flow.ts";

/** The fields of an object that a model may be shown, and the mark of an ORM's row. */
export function outputFields(
  builder: Converter,
  { type, data, getters, owner, schemaOf }: Members,
): { fields: Field[]; mark?: JsonSchema } {
  const { checker } = builder;
  const isRow = isEntity(checker, type);
  const isDocument = isMongooseDocument(type);

  const fields = [...data, ...getters].flatMap((member): Field[] => {
    const { name } = member;
    // A stack shows the program's files, and a cause may hold anything, such as a request with its key.
    if (/^(stack|cause)$/.test(name) && builtInOwner(member) === "Error") return [];
    if (isDocument && isMongooseMachinery(member)) return [];
    const exposure = exposureOf(checker, owner, member, "output").is;
    if (exposure === "excluded") return [];
    const isGetter = getters.includes(member);
    const onRequest =
      exposure === "grouped" ? "group" : isGetter && exposure !== "exposed" ? "getter" : undefined;
    builder.hasMoreOnRequest ||= onRequest !== undefined;
    if (onRequest && !builder.withOnRequest) return [];

    const declaration = member.declarations?.[0];
    const fieldType = checker.getTypeOfSymbol(member);
    const promise = checker.getNonNullableType(fieldType);
    const loaded = isRow && promise.getSymbol()?.name === "Promise" && checker.getAwaitedType(promise);
    const written = (declaration as TS.PropertyDeclaration | undefined)?.type;
    const convert = () =>
      loaded
        ? { ...builder.convert(loaded, writtenArgument(promise, written, 0)), [REVIVE]: "lazy" }
        : schemaOf(member);
    const converted = builder.optional(() => under(name, convert), `the result's ${name}`, declaration);
    if (!converted) return [];
    const schema = isUntrusted(checker, member) ? { ...converted, [UNTRUSTED]: true } : converted;
    const isUntyped = fieldType.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
    const isOptional = Boolean(loaded || onRequest || isUntyped || mayBeLeftOut(checker, member));
    return [{ name, schema: onRequest ? { ...schema, [ON_REQUEST]: onRequest } : schema, isOptional }];
  });
  return { fields, ...(isRow && { mark: { [ROW]: "true" } }) };
}
