import { misconfigured } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { ToolOptions } from "../contracts/tool-options.ts";
import { compact, withUsedDefinitions } from "../schema/definitions.ts";
import { REVIVE } from "../schema/extraction.ts";
import { type JsonSchema, resolveRef } from "../schema/json-schema.ts";
import { shapeFor } from "../schema/schema.ts";
import { JsonShape, type Shape } from "../schema/shape.ts";
import type { Bound } from "../settings/bind.ts";
import { type Definition, type Hidden, NO_INPUT } from "./definition.ts";
import type { Signature } from "./method-signature.ts";

/** How a model's arguments, and the bound ones, reach a method. */
type MethodInput = Pick<Definition, "input" | "loneParameter" | "toArguments" | "hidden" | "openParameters"> &
  Pick<NonNullable<Definition["method"]>, "placeOf">;

/** The parameters that are hidden before any schema is made. Of all that a method's tool is, only these go by bound values. */
export function hiddenParameters(
  origin: string,
  signature: Signature | undefined,
  options: ToolOptions,
  bind: Bound,
): Hidden[] {
  if (!signature) return [];
  const explicit = options.input && shapeFor(origin, options.input);
  const schema = explicit?.json ?? signature.input ?? signature.partialInput;
  const isHidden = ({ name }: { name: string }) => {
    const hasValue = Object.hasOwn(bind, name);
    if (!hasValue && !options.bound?.includes(name)) return false;
    const value = bind[name];
    const property = Object.hasOwn(schema?.properties ?? {}, name) && schema?.properties?.[name];
    if (!property) return true;
    // In `search(query: { query: string })`, text is for the property.
    if (!explicit && signature.lone) return !hasValue || (isRecord(value) && Object.hasOwn(value, name));
    // An id or a flag has no identity to keep, so it is repaired and checked against its type as a model's would be.
    return !explicit && (!hasValue || (Object(value) === value && !isScalar(property)));
  };
  return signature.parameters.filter(isHidden).map(({ name }) => ({
    name,
    type: signature.parameterTypes?.[name],
    isInKeys: fitsType(bind[name], name, signature),
  }));
}

/** The schema of the parameters that are not hidden, and the way from it to the method's arguments. */
export function methodInput(
  origin: string,
  signature: Signature | undefined,
  options: ToolOptions,
  hidden: readonly Hidden[],
): MethodInput {
  const explicit = options.input && shapeFor(origin, options.input);
  if (!signature)
    return {
      input: explicit ?? NO_INPUT,
      toArguments: (value) => [value],
      placeOf: ([position, ...keys]) => (position === "0" ? keys : undefined),
    };
  const { parameters, parameterTypes = {} } = signature;
  const schema = explicit?.json ?? signature.input ?? signature.partialInput;
  const names = hidden.map(({ name }) => name);
  const open = parameters.filter(({ name }) => !names.includes(name));

  const named = Object.keys(schema?.properties ?? {});
  // An explicit schema is the first open parameter's, unless its properties are plainly those parameters.
  const isWhole = explicit
    ? open.length === 0 || !open.every(({ name }) => named.includes(name))
    : signature.lone;
  if (explicit && isWhole) checkFirstParameter(origin, signature, open, named);

  return {
    input: explicit ?? inputWithout(origin, signature, names),
    loneParameter: isWhole ? open[0]?.name : undefined,
    hidden,
    openParameters: open
      .filter(({ name }, at) => (isWhole ? at === 0 : named.includes(name)))
      .map(({ name }) => ({ name, type: parameterTypes[name] })),
    placeOf([position, ...keys]) {
      const parameter = parameters[Number(position)];
      if (!parameter || !open.includes(parameter)) return undefined;
      if (!isWhole) return [parameter.name, ...keys];
      return parameter === open[0] ? keys : undefined;
    },
    toArguments(value, bind) {
      if (isWhole && hidden.length === 0) return [value];
      const fields = (isWhole ? { [open[0]?.name ?? ""]: value } : value) as Record<string, unknown>;
      const args: unknown[] = [];
      for (const { name, rest } of parameters) {
        const isSame = names.includes(name) || (explicit && !isWhole && isRecord(bind[name]));
        const from = isSame ? bind : fields;
        const field = Object.hasOwn(from, name) ? from[name] : undefined;
        if (rest) for (const item of [field ?? []].flat()) args.push(item);
        else args.push(field);
      }
      return explicit && open.length === 0 ? [...args, value] : args;
    },
  };
}

function isScalar(schema: JsonSchema | boolean): boolean {
  if (!isRecord(schema) || REVIVE in schema) return false;
  if (schema.anyOf) return schema.anyOf.every(isScalar);
  return !!schema.type && ![schema.type].flat().some((type) => type === "object" || type === "array");
}

/**
 * Whether a value is an instance with only the fields of its parameter's type. Journals know a call by such a value's
 * JSON, as they do by plain data.
 */
function fitsType(value: unknown, name: string, { input, lone }: Signature): boolean {
  const property = lone ? undefined : input?.properties?.[name];
  const schema = input && isRecord(property) && (property.$ref ? resolveRef(input, property.$ref) : property);
  return (
    !!schema &&
    isRecord(value) &&
    Object.keys(value).every((key) => Object.hasOwn(schema.properties ?? {}, key))
  );
}

/** Throws where a model's arguments would arrive in the place of a context that comes before them. */
function checkFirstParameter(
  origin: string,
  signature: Signature,
  open: Signature["parameters"],
  named: string[],
): void {
  const [first, ...later] = open.map(({ name }) => name);
  if (first === undefined || named.includes(first)) return;
  const { required = [] } = signature.input ?? signature.partialInput ?? {};
  const starved = later.find((name) => required.includes(name) || signature.parameterErrors?.[name]);
  if (starved === undefined) return;
  throw misconfigured(
    `${origin}: its explicit input would arrive as "${first}", and nothing as "${starved}". ` +
      `If the server supplies one of them, say so with @tool({ bound: ["${first}"] }). Otherwise name the input's properties after the parameters.`,
  );
}

function inputWithout(origin: string, signature: Signature, hidden: string[]): Shape {
  const { input, partialInput, parameterErrors, inputError, lone, parameters, classes } = signature;
  const faults = Object.entries(parameterErrors ?? {}).filter(([name]) => !hidden.includes(name));
  if (faults.length > 0) throw misconfigured(faults.map(([, fault]) => fault).join("\n"));
  const whole = input ?? partialInput;
  if (!whole) throw misconfigured(inputError ?? `${origin} has no input schema. Give @tool an input.`);
  if (hidden.length === 0) return new JsonShape(compact(whole), classes);
  if (lone && parameters.length === 1) return NO_INPUT;
  const isOpen = (name: string) => !hidden.includes(name);
  const properties = Object.fromEntries(
    Object.entries(whole.properties ?? {}).filter(([name]) => isOpen(name)),
  );
  const required = whole.required?.filter(isOpen);
  return new JsonShape(
    compact(withUsedDefinitions({ ...whole, properties, ...(required && { required }) })),
    classes,
  );
}
