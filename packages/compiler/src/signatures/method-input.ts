import { type ExtractedMethod, isRecord, type JsonSchema } from "@proviso/core";
import { withDoc } from "../types/constraints.ts";
import { type DocComment, docOf } from "../types/doc-comment.ts";
import { closedObject, isAbsent, membersOf } from "../types/object-schema.ts";
import type { SchemaBuilder } from "../types/schema-builder.ts";
import { constantOf } from "../types/syntax.ts";
import { under } from "../types/unsupported.ts";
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

/** The schema of a method's arguments. A fault's path starts with the parameter's name. */
export function methodInput(
  builder: SchemaBuilder,
  parameters: Parameter[],
  doc: DocComment,
): Pick<ExtractedMethod, "input" | "lone"> {
  const properties = parameters.map((parameter): [string, JsonSchema] => [
    parameter.name,
    under(parameter.name, () => parameterSchema(builder, parameter, doc)),
  ]);
  const [first] = parameters;
  const schema = properties[0] && builder.inline(properties[0][1]);
  if (parameters.length === 1 && first && schema && canStandAlone(first, schema)) {
    const { default: _whole, ...input } = schema;
    return { input: builder.finish(input), lone: true };
  }
  const required = parameters.filter((parameter) => !isOptional(parameter)).map(({ name }) => name);
  return { input: builder.finish(closedObject(properties, required)) };
}

function isOptional({ node, type }: Parameter): boolean {
  if (node.dotDotDotToken) return !(type as TS.TupleTypeReference).target?.minLength;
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
  doc: DocComment,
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
    const child = parent.properties?.[key];
    if (!isRecord(child)) return schema;
    return {
      ...parent,
      properties: { ...parent.properties, [key]: under(key, () => edit(child, rest, change)) },
    };
  };

  let schema = withDoc(builder.convert(type, node.type), docOf(node));
  for (const [tag, text] of doc.params) {
    const [head, ...path] = tag.split(".");
    if (head === name) schema = edit(schema, path, (found) => withDoc(found, text));
  }
  for (const element of ts.isObjectBindingPattern(node.name) ? node.name.elements : []) {
    const key = (element.propertyName ?? element.name).getText();
    schema = edit(schema, [key], (found) =>
      withDefault(withDoc(found, doc.params.get(key)), element.initializer),
    );
  }
  return withDefault(schema, node.initializer);
}
