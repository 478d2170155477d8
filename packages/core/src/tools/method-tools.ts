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
import type { Bound } from "../settings/bind.ts";
import type { Definition } from "./definition.ts";
import { methodInput } from "./method-input.ts";
import { resultShapeOf } from "./method-output.ts";
import { type Signature, signatureOf } from "./method-signature.ts";

/** With an explicit input the source only adds a description and a result check, so plain JavaScript can do without. */
function signatureIfReadable(link: Owned, service: Class): Signature | undefined {
  try {
    return signatureOf(link, service);
  } catch {
    return undefined;
  }
}

/** The class of a service. A proxy, as around a request-scoped one, may give its `constructor` bound, and so bare. */
function classOf(service: object): Class {
  // A proxy's target may be a function, so that it can stand for anything.
  if (typeof service === "function" && service instanceof Function) return service as Class;
  const prototypes = [service, Object.getPrototypeOf(service), Reflect.get(service, "__proto__")];
  return (
    prototypes.map((each) => each?.constructor).find((type) => type?.prototype && type !== Object) ??
    service.constructor
  );
}

/** The tools of an instance, or the static tools of a class, by name. Each reads its types when it is called. */
export function methodTools(service: object): [name: string, define: (bind: Bound) => Definition][] {
  const type = classOf(service);
  const isClass = type === service;
  const tools: [string, (bind: Bound) => Definition][] = [];
  for (const isStatic of isClass ? [true] : [false, true]) {
    for (const [method, chain] of inheritedDeclarations(type, isStatic)) {
      const marked = chain.filter(({ declaration }) => declaration.tool);
      if (marked.length === 0) continue;
      const options: ToolOptions = Object.assign({}, ...marked.map(({ declaration }) => declaration.tool));
      const origin = `${type.name}.${method}`;
      tools.push([
        options.name ?? method,
        (bind) => define(isStatic ? type : service, method, origin, options, chain, bind),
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
  bind: Bound,
): Definition {
  const service = classOf(self);
  const declarations = chain.map(({ declaration }) => declaration);
  const read = chain
    .filter(({ declaration }) => declaration.tool)
    .map((link) => (options.input ? signatureIfReadable : signatureOf)(link, service));
  const signature = read.at(-1);
  const input = methodInput(origin, signature, options, bind);
  const isOpen = (name: string) => !input.hidden?.some((each) => each.name === name);

  return {
    name: options.name ?? method,
    description: options.description ?? read.findLast((each) => each?.description)?.description ?? "",
    origin,
    options,
    ...input,
    output: resultShapeOf(origin, options, signature),
    notes: {
      warnings: signature?.warnings?.filter(({ parameter, isOfResult }) =>
        parameter ? !options.input && isOpen(parameter) : !(isOfResult && (options.output || options.show)),
      ),
      leftOut: signature?.leftOut?.filter(isOpen),
      fullOutput: options.output ? undefined : signature?.fullOutput,
    },
    outputOptional: !options.output && signature?.outputOptional,
    outputError: options.output || options.show ? undefined : signature?.outputError,
    isAgent: declarations.some(({ role }) => role),
    self,
    preconditions: contractsOf(declarations, "require"),
    postconditions: postconditionsOf(declarations, service),
    run: (args) =>
      alreadyChecked(self, args, declarations, () => Reflect.apply(Reflect.get(self, method), self, args)),
  };
}
