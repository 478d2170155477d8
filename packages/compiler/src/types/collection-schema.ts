import { type JsonSchema, REVIVE } from "@proviso/core";
import { type TS, ts } from "../typescript.ts";
import { isBuiltIn } from "./built-in.ts";
import type { Converter } from "./converter.ts";
import { isAbsent, membersOf } from "./members.ts";
import { bare, writtenArgument } from "./syntax.ts";
import { unionOf } from "./union.ts";
import { Formless } from "./unsupported.ts";

/** The schema of an array, tuple, `Set` or `Map`. Gives `undefined` for any other type. */
export function collectionSchema(
  builder: Converter,
  type: TS.Type,
  node?: TS.TypeNode,
): JsonSchema | undefined {
  const { checker } = builder;
  if (checker.isTupleType(type)) return tupleSchema(builder, type as TS.TupleTypeReference, node);
  const argument = (index: number) => {
    const inner = checker.getTypeArguments(type as TS.TypeReference)[index] ?? checker.getUnknownType();
    return itemSchema(builder, inner, writtenArgument(type, node, index));
  };
  switch (isBuiltIn(type) && type.symbol.name.replace(/^Readonly/, "")) {
    case "Array":
      return { type: "array", items: argument(0) };
    case "Set":
      return { type: "array", items: argument(0), uniqueItems: true, [REVIVE]: "Set" };
    case "Map":
      return { ...mapSchema(argument(0), argument(1)), [REVIVE]: "Map" };
  }
  const element = type.getNumberIndexType();
  const extendsArray = element && checker.isArrayLikeType(type);
  return extendsArray
    ? withLeadingItem(type, { type: "array", items: itemSchema(builder, element) })
    : undefined;
}

/** `T[] & { 0: T }` is a common way to write a list that is not empty. */
export function withLeadingItem(type: TS.Type, schema: JsonSchema): JsonSchema {
  const first = schema.type === "array" && type.getProperty("0");
  return first && !(first.flags & ts.SymbolFlags.Optional) ? { minItems: 1, ...schema } : schema;
}

function itemSchema(builder: Converter, type: TS.Type, node?: TS.TypeNode): JsonSchema | false {
  if (type.flags & ts.TypeFlags.Never) return false;
  const schema = builder.convert(type, node);
  // JSON writes a list's undefined as null.
  const hasGaps = builder.direction === "output" && membersOf(type).some(isAbsent);
  return hasGaps ? unionOf([schema, { type: "null" }]) : schema;
}

function mapSchema(keys: JsonSchema | false, values: JsonSchema | false): JsonSchema {
  if (keys && keys.type === "string" && !keys[REVIVE]) {
    return {
      type: "object",
      ...(Object.keys(keys).length > 1 && { propertyNames: keys }),
      additionalProperties: values,
    };
  }
  return { type: "array", items: { type: "array", prefixItems: [keys, values], minItems: 2, maxItems: 2 } };
}

function tupleSchema(builder: Converter, type: TS.TupleTypeReference, node?: TS.TypeNode): JsonSchema {
  const { elementFlags, fixedLength, minLength, labeledElementDeclarations } = type.target;
  if (elementFlags.length > fixedLength + 1) {
    throw new Formless("JSON Schema cannot describe a tuple with elements after its rest element");
  }
  const written = node && bare(node);
  // Another tuple that is spread into this one shifts the elements after it.
  const isAligned = written && ts.isTupleTypeNode(written) && written.elements.length === elementFlags.length;
  const nodes = isAligned ? written.elements : [];
  const items = builder.checker
    .getTypeArguments(type)
    .slice(0, elementFlags.length)
    .map((element, index) => {
      const label = labeledElementDeclarations?.[index];
      const schema = itemSchema(builder, element, writtenElement(label ?? nodes[index]));
      return schema && label ? { ...schema, title: label.name.getText() } : schema;
    });
  const rest = items[fixedLength];
  return {
    type: "array",
    ...(fixedLength > 0 && { prefixItems: items.slice(0, fixedLength) }),
    ...(minLength > 0 && { minItems: minLength }),
    ...(rest === undefined ? { maxItems: fixedLength } : { items: rest }),
  };
}

/** The type of a tuple's element as written, without its name, `?` or `...`. */
function writtenElement(node: TS.TypeNode | TS.ParameterDeclaration | undefined): TS.TypeNode | undefined {
  if (!node) return undefined;
  const isNamed = ts.isNamedTupleMember(node) || ts.isParameter(node);
  if (!isNamed && !ts.isRestTypeNode(node)) return ts.isOptionalTypeNode(node) ? node.type : node;
  if (isNamed && !node.dotDotDotToken) return node.type;
  const list = node.type && bare(node.type);
  return list && ts.isArrayTypeNode(list) ? list.elementType : undefined;
}
