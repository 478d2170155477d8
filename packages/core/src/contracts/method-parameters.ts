import { isRecord } from "../base/type-guards.ts";
import { type Class, type ExtractedMethod, REVIVE } from "../schema/extraction.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { installedTypeReader } from "../schema/type-reader.ts";
import type { Declaration, Method } from "./declarations.ts";
import type { MethodParameters } from "./defaults.ts";
import {
  hasDefaults,
  isMethodSource,
  type ParameterPart,
  type Piece,
  parametersIn,
} from "./parameter-list.ts";

/** The parameters of a decorated method, if any has a default. Its signature is read only if its source does not say enough. */
export function parametersWithDefaults(
  declaration: Declaration,
  owner: Class | undefined,
): MethodParameters[] {
  let read: { signature?: ExtractedMethod; bindings: ParameterPart[] } | undefined;
  const compiled = () => {
    if (!read) {
      const signature = signatureIfReadable(declaration, owner);
      read = { signature, bindings: parametersIn(signature?.defaults ?? "") };
    }
    return read;
  };
  const source = String(declaration.body);
  const written = parametersIn(source);
  // A compiler that targets older JavaScript moves an async method's parameters into a function inside it.
  const isHidden =
    !isMethodSource(source, declaration.name) ||
    (!hasDefaults(written) && /\bthis,\s*arguments\b/.test(source));
  const bindings = isHidden ? compiled().bindings : written;
  if (!hasDefaults(bindings)) return [];
  return [
    {
      bindings,
      compiled(path) {
        const { signature, bindings } = compiled();
        return signature && !signature.defaults
          ? defaultInSchema(signature, path)
          : initializerAt(bindings, path);
      },
    },
  ];
}

/** The same for an override with no decorator, which has no signature. */
export function overrideParameters(override: Method, name: string): MethodParameters[] {
  const source = String(override);
  const bindings = isMethodSource(source, name) ? parametersIn(source) : [];
  return hasDefaults(bindings) ? [{ bindings }] : [];
}

function signatureIfReadable(
  declaration: Declaration,
  owner: Class | undefined,
): ExtractedMethod | undefined {
  try {
    return owner && installedTypeReader.get().method(declaration.site, { ...declaration, owner });
  } catch {
    return undefined;
  }
}

function initializerAt(
  bindings: readonly ParameterPart[],
  [key, ...rest]: readonly string[],
): Piece[] | undefined {
  const binding = bindings.find((each) => each.key === key);
  return rest.length > 0 ? initializerAt(binding?.parts ?? [], rest) : binding?.initializer;
}

/** A signature built by release 0.2 or earlier has no `defaults`, but its schema shows a constant one to the model. */
function defaultInSchema(
  { input, partialInput, lone, parameters }: ExtractedMethod,
  [position, ...keys]: readonly string[],
): Piece[] | undefined {
  const schema = (lone ? keys : [parameters[Number(position)]?.name ?? "", ...keys]).reduce<
    JsonSchema | boolean | undefined
  >((parent, key) => (isRecord(parent) ? parent.properties?.[key] : undefined), input ?? partialInput);
  if (!isRecord(schema) || schema.default === undefined || REVIVE in schema) return undefined;
  return parametersIn(`(value = ${JSON.stringify(schema.default)})`)[0]?.initializer;
}
