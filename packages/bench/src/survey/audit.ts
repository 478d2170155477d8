import { loadCompiler, type TS } from "@proviso/compiler";
import { isRecord, type JsonSchema, REVIVE, resolveRef } from "@proviso/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import { readProject, serviceMethods } from "./copy.ts";
import type { Outcome } from "./judge.ts";

const MAX_DEPTH = 3;
const SECRET = /^(password|passwordHash|accessToken|refreshToken|apiKey|secret|token)$/;
/** The keyword that each of these validators must lead to. */
const KEYWORDS = {
  IsEmail: "format",
  IsUUID: "format",
  Min: "minimum",
  Max: "maximum",
  MinLength: "minLength",
  MaxLength: "maxLength",
  ArrayMaxSize: "maxItems",
};

/**
 * A second reading of the sources, which shares no code with the compiler's and uses the project's own settings. For
 * each spec it gives what is wrong with it that no warning tells of.
 */
export function auditor(tsconfig: string): (outcome: Outcome) => string[] {
  const { ts } = loadCompiler();
  const { fileNames, options } = readProject(tsconfig);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const ajv = new Ajv2020({ strict: false });

  const decoratorsOf = (member: TS.Symbol) =>
    (member.declarations ?? [])
      .flatMap((node) => (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [])
      .map((node) => node.getText());
  const has = (decorators: string[], name: string) => decorators.some((text) => text.startsWith(`@${name}(`));

  /** Goes through a type and its schema side by side. */
  function walk(
    type: TS.Type,
    schema: unknown,
    root: JsonSchema,
    check: (type: TS.Type, object: JsonSchema) => void,
    depth = 0,
  ): void {
    if (!isRecord(schema) || depth > MAX_DEPTH) return;
    const node: JsonSchema = (typeof schema.$ref === "string" && resolveRef(root, schema.$ref)) || schema;
    const present = checker.getNonNullableType(type);
    const branches = node.anyOf?.filter((each) => each.type !== "null");
    if (branches?.length === 1) walk(present, branches[0], root, check, depth);
    const item = checker.isArrayType(present) && present.getNumberIndexType();
    if (item) walk(item, node.items, root, check, depth + 1);
    if (!node.properties || present.isUnion()) return;
    check(present, node);
    for (const member of present.getProperties())
      walk(checker.getTypeOfSymbol(member), node.properties[member.name], root, check, depth + 1);
  }

  return (outcome) => {
    if (!outcome.tool) return [];
    const { method, bound, warnings, tool } = outcome;
    const { inputSchema, outputSchema } = tool.spec;
    const source = program.getSourceFile(outcome.file) as TS.SourceFile;
    const node = serviceMethods(source, new RegExp(`^${method.className}$`)).find(
      ({ name }) => name.getText() === method.name,
    );
    const signature = node && checker.getSignatureFromDeclaration(node);
    if (!node || !signature) return ["its source was not found"];
    const faults: string[] = [];
    const unless = (warning: RegExp, fault: string) =>
      warnings.some((text) => warning.test(text)) || faults.push(fault);

    if (![inputSchema, outputSchema ?? {}].every((schema) => ajv.validateSchema(schema)))
      faults.push("a schema is not valid");
    if (JSON.stringify(tool.spec).includes(REVIVE)) faults.push("a mark is in the spec");
    if (JSON.stringify(inputSchema).length > 20_000) unless(/is large/, "the input is large");
    for (const name of bound) if (inputSchema.properties?.[name]) faults.push(`the bound ${name} is offered`);

    const marked = method.signature.input ?? method.signature.partialInput ?? {};
    for (const [index, parameter] of node.parameters.entries()) {
      const name = method.signature.parameters[index]?.name ?? "";
      if (bound.includes(name)) continue;
      const schema = method.signature.lone ? marked : marked.properties?.[name];
      if (!schema && !checker.isOptionalParameter(parameter) && !tool.notes?.leftOut?.includes(name))
        faults.push(`the required ${name} is not offered`);
      if (/^(user|authUser|currentUser|ctx|userId)$/.test(name))
        unless(new RegExp(`parameter ${name} |"${name}"`), `${name} is open`);
      walk(checker.getTypeAtLocation(parameter), schema, marked, (type, object) => {
        const isEnforced = String(object[REVIVE]).startsWith("validated:");
        for (const member of type.getProperties()) {
          const [decorators, property] = [decoratorsOf(member), object.properties?.[member.name]];
          if (!property) continue;
          if (isEnforced && has(decorators, "IsOptional") && object.required?.includes(member.name))
            faults.push(`the optional ${member.name} is required`);
          if (!isEnforced && (has(decorators, "Transform") || has(decorators, "Validate")))
            unless(/neither shown nor enforced/, `a rule of ${member.name} is lost`);
          for (const [validator, keyword] of Object.entries(KEYWORDS))
            if (
              has(decorators, validator) &&
              !new RegExp(`"${keyword}"|${validator}`).test(JSON.stringify(property))
            )
              unless(/neither shown nor enforced/, `${validator} of ${member.name} is not shown`);
        }
      });
    }

    const result = checker.getAwaitedType(signature.getReturnType()) ?? signature.getReturnType();
    const isUntyped =
      ts.TypeFlags.Any |
      ts.TypeFlags.Unknown |
      ts.TypeFlags.VoidLike |
      ts.TypeFlags.Never |
      ts.TypeFlags.NonPrimitive;
    const isTyped = (result.isUnion() ? result.types : [result]).every(({ flags }) => !(flags & isUntyped));
    if (isTyped && !outputSchema && !/^Observable</.test(checker.typeToString(result)))
      unless(/unchecked|inferred as any/, "a typed result is unchecked");
    walk(result, outputSchema, outputSchema ?? {}, (type, object) => {
      for (const member of type.getProperties()) {
        const isShown = Object.hasOwn(object.properties ?? {}, member.name);
        const memberType = checker.getNonNullableType(checker.getTypeOfSymbol(member));
        const isText = memberType.flags & ts.TypeFlags.String;
        const isExcluded = has(decoratorsOf(member), "Exclude");
        if (isShown && isExcluded) faults.push(`the excluded ${member.name} is shown`);
        if (isShown && isText && SECRET.test(member.name))
          unless(/looks like a secret/, `the secret ${member.name} is shown`);
        const isPublic =
          !/^(private|protected|#)/.test(member.valueDeclaration?.getText() ?? "") &&
          !/^(stack|__@.*)$/.test(member.name);
        if (!isShown && isText && isPublic && !isExcluded)
          unless(/is left out/, `the result's ${member.name} is lost`);
      }
    });
    return [...new Set(faults)];
  };
}
