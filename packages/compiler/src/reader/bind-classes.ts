import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  type ExtractedMethod,
  type JsonSchema,
  mapSchema,
  misconfigured,
  REVIVE,
  VALIDATION,
  withUsedDefinitions,
} from "@proviso/core";
import {
  type MethodEntry,
  parameterFix,
  TYPE_FIX,
  type TypeEntry,
  withFaults,
} from "../signatures/file-signatures.ts";
import { type DataClass, outOfReach } from "../types/data-class.ts";
import { closedObject } from "../types/object-schema.ts";

/** Gives the means to reach a class or a function: a loader at run time, an expression in a build. */
export interface Linker<Reach> {
  /** The source file that needs it. */
  importer: string;
  toSource(from: NonNullable<DataClass["from"]>, name: string): Reach | undefined;
  toPackage(from: NonNullable<DataClass["packages"]>[number]): Reach;
}

type BoundMethod<Reach> = Omit<ExtractedMethod, "classes"> & { classes?: Record<string, Reach> };

/** A method's signature, with its data classes linked. */
export function boundMethod<Reach>(entry: MethodEntry, linker: Linker<Reach>): BoundMethod<Reach> {
  const method = withBoundInput(entry, linker);
  if (!method.answer) return method;
  const { answer, ...rest } = method;
  const bound = bindClasses(answer, entry.answerClasses ?? {}, linker);
  if ("problem" in bound) return { ...rest, answerError: `${entry.label}, result: ${bound.problem}.` };
  if (!bound.classes) return { ...rest, answer: bound.schema };
  // The input may have another class of the same name, so these are given keys of their own.
  const renamed = Object.entries(bound.classes).map(([key, reach]) => [
    key.startsWith("class-") ? key : `answer.${key}`,
    reach,
  ]);
  const marked = mapSchema(bound.schema, (node) => {
    const mark = node[REVIVE];
    return typeof mark === "string" ? { ...node, [REVIVE]: mark.replace(":", ":answer.") } : node;
  });
  return { ...rest, answer: marked, classes: { ...rest.classes, ...Object.fromEntries(renamed) } };
}

function withBoundInput<Reach>(entry: MethodEntry, linker: Linker<Reach>): BoundMethod<Reach> {
  const { input, partialInput, lone, ...signature } = entry.signature;
  const whole = input ?? partialInput;
  if (!whole) return signature;
  const bound = bindClasses(whole, entry.classes, linker);
  if (!("problem" in bound)) {
    const { schema, ...classes } = bound;
    return {
      ...signature,
      ...(input ? { input: schema, ...(lone && { lone }) } : { partialInput: schema }),
      ...classes,
    };
  }

  // A parameter whose class is out of reach can still be bound, so the others keep their schemas.
  const errors = { ...signature.parameterErrors };
  for (const { name } of signature.parameters) {
    const own = lone ? whole : { properties: { [name]: whole.properties?.[name] ?? {} }, $defs: whole.$defs };
    const alone = bindClasses(withUsedDefinitions(own), entry.classes, linker);
    if ("problem" in alone)
      errors[name] = `${entry.label}, parameter "${name}": ${alone.problem}. ${parameterFix(name)}`;
  }
  const isSound = (name: string) => !lone && !Object.hasOwn(errors, name);
  const properties = Object.entries(whole.properties ?? {}).filter(([name]) => isSound(name)) as [
    string,
    JsonSchema,
  ][];
  const rest = withUsedDefinitions({
    ...closedObject(properties, whole.required?.filter(isSound) ?? []),
    $defs: whole.$defs,
  });
  return withBoundInput({ ...entry, signature: { ...signature, ...withFaults(rest, errors) } }, linker);
}

/** The schema of a `schemaOf`, with its data classes linked. Throws if it has none. */
export function boundType<Reach>(entry: TypeEntry, linker: Linker<Reach>) {
  if (!entry.schema) throw misconfigured(entry.error ?? `${entry.label} has no schema.`);
  const bound = bindClasses(entry.schema, entry.classes, linker);
  if ("problem" in bound) throw misconfigured(`${entry.label}: ${bound.problem}, or ${TYPE_FIX}.`);
  return bound;
}

/**
 * A class that is out of reach becomes a plain object if it has only data, and is otherwise a `problem`. One that
 * class-validator knows is left to be found by its name.
 */
function bindClasses<Reach>(
  schema: JsonSchema,
  dataClasses: Record<string, DataClass>,
  linker: Linker<Reach>,
): { schema: JsonSchema; classes?: Record<string, Reach> } | { problem: string } {
  if (Object.keys(dataClasses).length === 0) return { schema };
  const keyOf = (node: JsonSchema) => String(node[REVIVE]).split(":")[1] ?? "";
  const marked = new Set<string>();
  mapSchema(schema, (node) => {
    marked.add(keyOf(node));
    return node;
  });

  const classes: Record<string, Reach> = {};
  const plain: string[] = [];
  const isPresent = ({ file }: { file: string }) => isInstalledFor(linker.importer, file);
  for (const [key, { name, from, packages, needsInstance, isValidated }] of Object.entries(dataClasses)) {
    if (!marked.has(key)) continue;
    const library = packages?.find(isPresent);
    const reach = library ? linker.toPackage(library) : from && linker.toSource(from, name);
    if (reach) classes[key] = reach;
    else if (packages)
      return { problem: `making an ${name} takes ${packages[0]?.file}, which is not installed here` };
    else if (needsInstance && !isValidated) return { problem: outOfReach(name) };
    else if (!isValidated) plain.push(key);
    if (!isValidated) continue;
    const functions = Object.entries(VALIDATION)
      .map(([exported, file]) => ({ file, export: exported }))
      .filter(isPresent);
    if (functions.length === 0)
      return { problem: `checking ${name} takes class-validator, which is not installed here` };
    for (const each of functions) classes[each.file] ??= linker.toPackage(each);
  }
  const unmarked =
    plain.length === 0
      ? schema
      : mapSchema(schema, (node) => {
          const { [REVIVE]: _mark, ...rest } = node;
          return plain.includes(keyOf(node)) ? rest : node;
        });
  return { schema: unmarked, ...(Object.keys(classes).length > 0 && { classes }) };
}

/** Whether a file can import a package. `require.resolve` would also find one on NODE_PATH, which `import` does not. */
function isInstalledFor(file: string, name: string): boolean {
  const folder = dirname(file);
  return folder !== file && (existsSync(join(folder, "node_modules", name)) || isInstalledFor(folder, name));
}
