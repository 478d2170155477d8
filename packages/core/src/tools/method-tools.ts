import { misconfigured } from "../base/errors.ts";
import { alreadyChecked } from "../contracts/checked-call.ts";
import {
  contractsOf,
  inheritedDeclarations,
  isDecoratedElsewhere,
  type Owned,
  postconditionsOf,
} from "../contracts/declarations.ts";
import type { ToolOptions } from "../contracts/tool-options.ts";
import type { Class } from "../schema/extraction.ts";
import { shapeFor } from "../schema/schema.ts";
import type { Definition } from "./definition.ts";
import { type Signature, signatureOf } from "./method-signature.ts";

/** With an explicit input the source only adds a description and a result check, so plain JavaScript can do without. */
function signatureIfReadable(link: Owned, service: Class): Signature | undefined {
  try {
    return signatureOf(link, service);
  } catch {
    return undefined;
  }
}

/** The tools of an instance, or the static tools of a class, by name. Each reads its types when it is called. */
export function methodTools(service: object): [name: string, define: () => Definition][] {
  const isClass = typeof service === "function";
  const type = (isClass ? service : service.constructor) as Class;
  const tools: [string, () => Definition][] = [];
  for (const isStatic of isClass ? [true] : [false, true]) {
    for (const [method, chain] of inheritedDeclarations(type, isStatic)) {
      const marked = chain.filter(({ declaration }) => declaration.tool);
      if (marked.length === 0) continue;
      const options: ToolOptions = Object.assign({}, ...marked.map(({ declaration }) => declaration.tool));
      const origin = `${type.name}.${method}`;
      tools.push([
        options.name ?? method,
        () => define(isStatic ? type : service, method, origin, options, chain),
      ]);
    }
  }
  if (tools.length > 0) return tools;
  if (type && isDecoratedElsewhere(type)) {
    throw misconfigured(
      `${type.name} was decorated by another copy of Proviso. Install one version (see npm ls proviso), and under tsx load it from ES modules only or from CommonJS only.`,
    );
  }
  throw misconfigured(
    isClass
      ? `${type.name || "This function"} has no static @tool methods. Pass an instance, or toolset(instance, { only }) for some of its methods, or use defineTool.`
      : `${type?.name ?? "This object"} has no @tool methods. Decorate the ones that a model may call.`,
  );
}

function define(
  self: object,
  method: string,
  origin: string,
  options: ToolOptions,
  chain: Owned[],
): Definition {
  const service = (typeof self === "function" ? self : self.constructor) as Class;
  const declarations = chain.map(({ declaration }) => declaration);
  const read = chain
    .filter(({ declaration }) => declaration.tool)
    .map((link) => (options.input ? signatureIfReadable : signatureOf)(link, service));
  const signature = read.at(-1);
  const input = options.input ? shapeFor(origin, options.input) : signature?.shapes.input;
  if (!input)
    throw misconfigured(signature?.inputError ?? `${origin} has no input schema. Give @tool an input.`);
  const named = Object.keys(input.json.properties ?? {});
  const [first, ...others] = signature?.parameters ?? [];
  // An explicit schema is the one argument's, unless its properties are plainly the method's parameters.
  const isLone =
    !signature ||
    signature.lone ||
    (!!options.input && (!first || !signature.parameters.every(({ name }) => named.includes(name))));

  return {
    name: options.name ?? method,
    description: options.description ?? read.findLast((each) => each?.description)?.description ?? "",
    origin,
    options,
    input,
    loneParameter: isLone && others.length === 0 ? first?.name : undefined,
    output: options.output ? shapeFor(origin, options.output) : signature?.shapes.output,
    outputOptional: !options.output && signature?.outputOptional,
    outputError: options.output ? undefined : signature?.outputError,
    isAgent: declarations.some(({ role }) => role),
    self,
    preconditions: contractsOf(declarations, "require"),
    postconditions: postconditionsOf(declarations, service),
    toArguments(value) {
      if (isLone) return [value];
      const fields = value as Record<string, unknown>;
      return signature.parameters.flatMap(({ name, rest }) => {
        const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
        return rest ? (field ?? []) : [field];
      });
    },
    run: (args) =>
      alreadyChecked(self, args, declarations, () => Reflect.apply(Reflect.get(self, method), self, args)),
  };
}
