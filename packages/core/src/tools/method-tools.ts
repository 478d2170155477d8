import { Derived } from "../base/derived.ts";
import { misconfigured } from "../base/errors.ts";
import { warnOfBlindSpots } from "../contracts/blind-spots.ts";
import {
  contractsOf,
  inheritedDeclarations,
  isDecoratedElsewhere,
  type Owned,
  postconditionsOf,
  toolOptionsOf,
} from "../contracts/declarations.ts";
import type { ToolOptions } from "../contracts/tool-options.ts";
import type { Class } from "../schema/extraction.ts";
import type { Bound } from "../settings/bind.ts";
import type { Definition, Hidden } from "./definition.ts";
import { hiddenParameters, methodInput } from "./method-input.ts";
import { marksBeside, resultShapeOf } from "./method-output.ts";
import { methodRun } from "./method-run.ts";
import { type Signature, signatureOf } from "./method-signature.ts";
import { withRenamedBound } from "./renamed-bound.ts";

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

/** A decorated method of a class. */
class MethodTool {
  readonly name: string;
  readonly isStatic: boolean;
  readonly #origin: string;
  readonly #options: ToolOptions;
  /** The options, once they have been compared with the signatures. */
  #inUse: ToolOptions | undefined;
  #signatures: (Signature | undefined)[] | undefined;

  constructor(
    private readonly type: Class,
    method: string,
    private readonly chain: Owned[],
  ) {
    this.#options = toolOptionsOf(chain.map(({ declaration }) => declaration)) ?? {};
    this.#origin = `${type.name}.${method}`;
    this.name = this.#options.name ?? method;
    this.isStatic = chain.some(({ declaration }) => declaration.static);
  }

  /** It reads the method's types the first time. A server makes tools for each request, so the result is kept. */
  define(bind: Bound): Definition {
    this.#signatures ??= this.chain
      .filter(({ declaration }) => declaration.tool)
      .map((link) => (this.#options.input ? signatureIfReadable : signatureOf)(link, this.type));
    const read = this.#signatures;
    this.#inUse ??= withRenamedBound(this.#options, this.chain.at(-1)?.declaration.tool, read);
    const options = this.#inUse;
    const hidden = hiddenParameters(this.#origin, read.at(-1), options, bind);
    let key = "";
    for (const { name, isInKeys } of hidden) key += `${name} ${isInKeys} `;
    return definitions.of(this, key, () => this.#without(hidden, read, options));
  }

  #without(
    hidden: readonly Hidden[],
    read: readonly (Signature | undefined)[],
    options: ToolOptions,
  ): Definition {
    const origin = this.#origin;
    const declarations = this.chain.map(({ declaration }) => declaration);
    const signature = read.at(-1);
    const isOpen = (name: string) => !hidden.some((each) => each.name === name);
    const { placeOf, ...input } = methodInput(origin, signature, options, hidden);
    const { run, ...method } = methodRun(this.type, this.chain);
    return {
      name: this.name,
      description: options.description ?? read.findLast((each) => each?.description)?.description ?? "",
      origin,
      options,
      ...input,
      output: resultShapeOf(origin, options, signature),
      marks: marksBeside(options, read),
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
      preconditions: contractsOf(declarations, "require"),
      postconditions: postconditionsOf(declarations, this.type),
      method: { ...method, placeOf },
      run,
    };
  }
}

const definitions = new Derived<Definition>();
const toolsByClass = new Derived<MethodTool[]>();

/** The tools of an instance, or the static tools of a class, each with what it is called on. */
export function methodTools(service: object): { tool: MethodTool; self: object }[] {
  const type = classOf(service);
  const isClass = type === service;
  const tools =
    typeof type === "function" ? toolsByClass.of(type, String(isClass), () => toolsOf(type, isClass)) : [];
  if (tools.length > 0) return tools.map((tool) => ({ tool, self: tool.isStatic ? type : service }));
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

/** Whether a service has `@tool` methods, or has decorators of another copy of Proviso, which may be. */
export function hasMethodTools(service: object): boolean {
  const type = classOf(service);
  return (
    typeof type === "function" && (toolsOf(type, type === service).length > 0 || isDecoratedElsewhere(type))
  );
}

function toolsOf(type: Class, onlyStatic: boolean): MethodTool[] {
  warnOfBlindSpots(type);
  return (onlyStatic ? [true] : [false, true])
    .flatMap((isStatic) => [...inheritedDeclarations(type, isStatic)])
    .filter(([, chain]) => chain.some(({ declaration }) => declaration.tool))
    .map(([method, chain]) => new MethodTool(type, method, chain));
}
