import { isRecord, type JsonSchema } from "@proviso/core";
import { isBuiltIn } from "../types/built-in.ts";
import { type Doc, isRestriction, withDoc } from "../types/constraints.ts";
import { type DocComment, docOf } from "../types/doc-comment.ts";
import { isAbsent, membersOf } from "../types/members.ts";
import { closedObject } from "../types/object-schema.ts";
import { objectIdClass } from "../types/orm.ts";
import type { SchemaBuilder } from "../types/schema-builder.ts";
import { constantOf, symbolAt } from "../types/syntax.ts";
import { Unsupported, under } from "../types/unsupported.ts";
import { type TS, ts } from "../typescript.ts";

/** One parameter, under the name that a model will know it by. */
export interface Parameter {
  name: string;
  type: TS.Type;
  node: TS.ParameterDeclaration;
}

/** A signature's parameters. A destructured one takes its name from a `@param` tag, or else from its position. */
export function parametersOf(checker: TS.TypeChecker, signature: TS.Signature, doc: DocComment): Parameter[] {
  const taken = signature.parameters.map(({ name }) => name);
  const tagged = new Set([...doc.params.keys()].map((name) => name.split(".")[0] ?? name));
  return signature.parameters.map((symbol, index) => {
    const node = symbol.valueDeclaration as TS.ParameterDeclaration;
    let { name } = symbol;
    if (!ts.isIdentifier(node.name)) {
      const bound = node.name.elements.map((element) => (element as TS.BindingElement).name?.getText());
      name = [...tagged].find((tag) => !taken.includes(tag) && !bound.includes(tag)) ?? `arg${index + 1}`;
      while (taken.includes(name)) name += "_";
      taken.push(name);
    }
    return { name, node, type: checker.getTypeOfSymbol(symbol) };
  });
}

/** The schema of those of a method's arguments that have one, and the fault of each that has none. */
export function methodInput(
  builder: SchemaBuilder,
  parameters: Parameter[],
  doc: DocComment,
): { input: JsonSchema; lone?: true; faults: Map<string, Unsupported> } {
  const unused = new Map(doc.params);
  const take = (tag: string) => {
    unused.delete(tag);
    return doc.params.get(tag);
  };
  const faults = new Map<string, Unsupported>();
  const properties = new Map<string, JsonSchema>();
  for (const parameter of parameters) {
    const { name } = parameter;
    const convert = () =>
      under(name, () => parameterSchema(builder, parameter, [...doc.params.keys()], take));
    const earlier = builder.warnings.length;
    try {
      const schema = builder.parameter(name, isOptional(parameter), convert);
      if (schema) properties.set(name, schema);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      faults.set(name, error);
    }
    for (const warning of builder.warnings.slice(earlier)) warning.parameter = name;
    if (!properties.has(name)) for (const tag of doc.params.keys()) if (tag.split(".")[0] === name) take(tag);
  }
  for (const [name, { tags }] of faults.size === 0 ? unused : []) {
    const lost = tags.find((tag) => isRestriction(tag.name));
    if (lost)
      throw new Unsupported(
        `@${lost.name} would have no effect, as "@param ${name}" names no parameter (write a property as "@param parameter.property")`,
      );
  }
  const [first] = parameters;
  const only = parameters.length === 1 && first && properties.get(first.name);
  const schema = only && builder.inline(only);
  if (first && schema && canStandAlone(first, schema)) {
    const { default: _whole, ...input } = schema;
    return { input: builder.finish(input), lone: true, faults };
  }
  const required = parameters
    .filter((each) => properties.has(each.name) && !isOptional(each))
    .map(({ name }) => name);
  return { input: builder.finish(closedObject([...properties], required)), faults };
}

/** The name of each parameter's type, where that is a named object type such as `User`. */
export function typeNamesOf(checker: TS.TypeChecker, parameters: Parameter[]): Record<string, string> {
  const named = parameters.flatMap(({ name, node, type }) => {
    const present = checker.getNonNullableType(type);
    const isObject = present.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
    const written = node.type && (ts.isUnionTypeNode(node.type) ? node.type.types[0] : node.type);
    const isNamed = written && ts.isTypeReferenceNode(written) && !written.typeArguments;
    const symbol =
      isObject &&
      isNamed &&
      !isBuiltIn(present) &&
      !objectIdClass(present) &&
      symbolAt(checker, written.typeName);
    // A brand beside a string is an intersection too.
    const isBranded =
      present.isIntersection() && present.types.some(({ flags }) => !(flags & ts.TypeFlags.Object));
    return symbol && !isBranded ? [[name, symbol.name]] : [];
  });
  return Object.fromEntries(named);
}

function isOptional({ node, type }: Parameter): boolean {
  if (node.dotDotDotToken)
    return membersOf(type).some((each) => !(each as TS.TupleTypeReference).target?.minLength);
  return Boolean(node.questionToken || node.initializer) || membersOf(type).some(isAbsent);
}

function canStandAlone(parameter: Parameter, schema: JsonSchema): boolean {
  if (!schema.properties || schema.additionalProperties !== false || schema.patternProperties) return false;
  if (!isOptional(parameter)) return true;
  // A lone parameter is always passed, so passing {} has to mean the same as leaving it out.
  const { initializer } = parameter.node;
  return !schema.required && (!initializer || /^\{\s*\}$/.test(initializer.getText()));
}

function parameterSchema(
  builder: SchemaBuilder,
  { name, node, type }: Parameter,
  tags: string[],
  take: (tag: string) => Doc | undefined,
): JsonSchema {
  const withDefault = (schema: JsonSchema, initializer?: TS.Expression) => {
    const value = initializer && constantOf(builder.checker, initializer);
    return value === undefined ? schema : { ...schema, default: value };
  };
  const edit = (
    schema: JsonSchema,
    path: string[],
    change: (found: JsonSchema) => JsonSchema,
  ): JsonSchema => {
    const [key, ...rest] = path;
    if (key === undefined) return change(schema);
    const parent = builder.inline(schema);
    if (parent.anyOf) return { ...parent, anyOf: parent.anyOf.map((member) => edit(member, path, change)) };
    const child = parent.properties?.[key];
    if (!isRecord(child)) return schema;
    return {
      ...parent,
      properties: { ...parent.properties, [key]: under(key, () => edit(child, rest, change)) },
    };
  };

  let schema = withDoc(builder.convert(type, node.type), docOf(node));
  for (const tag of tags) {
    const [head, ...path] = tag.split(".");
    if (head === name) schema = edit(schema, path, (found) => withDoc(found, take(tag)));
  }
  for (const element of ts.isObjectBindingPattern(node.name) ? node.name.elements : []) {
    const written = element.propertyName ?? element.name;
    const key = ts.isStringLiteral(written) ? written.text : written.getText();
    schema = edit(schema, [key], (found) =>
      withDefault(withDoc(found, take(key) ?? take(element.name.getText())), element.initializer),
    );
  }
  return withDefault(schema, node.initializer);
}
