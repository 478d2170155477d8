import "reflect-metadata";
import type { CallSite, Class } from "../schema/extraction.ts";
import type { Contract } from "./contract.ts";
import { inheritedOptions } from "./inherited-options.ts";
import type { ToolOptions } from "./tool-options.ts";

// Without this symbol tsc gives standard decorators no metadata object. Other compilers fall back to the same one.
const symbols = Symbol as { metadata?: symbol };
symbols.metadata ??= Symbol.for("Symbol.metadata");
const METADATA = symbols.metadata;

const DECLARATIONS = { instance: Symbol("proviso.methods"), static: Symbol("proviso.staticMethods") };

export type Method = (this: unknown, ...args: unknown[]) => unknown;

/** All that one class's decorators say about one of its methods. */
export interface Declaration {
  name: string;
  static: boolean;
  site: CallSite;
  tool?: ToolOptions;
  role?: "agent" | "command";
  /** Top to bottom. */
  contracts: Contract[];
  /** The outermost guard, which checks the contracts. */
  guard?: Method;
  /**
   * Each guard with what it calls, from the innermost out. There are several where other decorators stand between
   * Proviso's. The innermost then checks the contracts again if the arguments have changed.
   */
  layers: { guard: Method; method: Method }[];
  /** What the lowest of Proviso's decorators was given: the method, or another decorator's wrapper of it. */
  lowest: Method;
  /** The method as it was written, if that can be had, and otherwise `lowest`. */
  body: Method;
  /** The method is known to return a promise. */
  async: boolean;
}

/** A declaration, with the class that made it. */
export interface Owned {
  owner: Class;
  declaration: Declaration;
}

/**
 * The declarations kept on `holder`, which is a class's metadata object under standard decorators and the class
 * itself under experimental ones.
 */
export function ownDeclarations(holder: object, isStatic: boolean): Map<string, Declaration> {
  const key = DECLARATIONS[isStatic ? "static" : "instance"];
  if (!Reflect.hasOwnMetadata(key, holder)) Reflect.defineMetadata(key, new Map(), holder);
  return Reflect.getOwnMetadata(key, holder);
}

/** Whether a class's methods were decorated by a second copy of this module, whose declarations are out of reach. */
export function isDecoratedElsewhere(type: Class): boolean {
  const ours = Object.values(DECLARATIONS);
  return [type, Object(Reflect.get(type, METADATA))]
    .flatMap((holder) => Reflect.getMetadataKeys(holder))
    .some((key) => !ours.includes(key) && ours.some((own) => String(own) === String(key)));
}

/** Each decorated method of a class and its ancestors, with its declarations from the base class down. */
export function inheritedDeclarations(type: Class, isStatic: boolean): Map<string, Owned[]> {
  const methods = new Map<string, Owned[]>();
  for (const owner of lineageOf(type)) {
    const metadata: object | undefined = Object.getOwnPropertyDescriptor(owner, METADATA)?.value;
    for (const holder of metadata ? [metadata, owner] : [owner]) {
      const own: Map<string, Declaration> | undefined = Reflect.getOwnMetadata(
        DECLARATIONS[isStatic ? "static" : "instance"],
        holder,
      );
      for (const [name, declaration] of own ?? []) {
        methods.set(name, [...(methods.get(name) ?? []), { owner, declaration }]);
      }
    }
  }
  return methods;
}

/** The contracts of one kind along a method's declarations: the parent's first. */
export function contractsOf(declarations: readonly Declaration[], kind: Contract["kind"]): Contract[] {
  return declarations.flatMap(({ contracts }) => contracts.filter((contract) => contract.kind === kind));
}

/** By prototype, which a class shares with the proxy or the wrapper that another decorator may put in its place. */
const invariants = new WeakMap<object, Contract[]>();

export function ownInvariants({ prototype }: { prototype: object }): Contract[] {
  const own = invariants.get(prototype) ?? [];
  invariants.set(prototype, own);
  return own;
}

/** What `@tool` says along a method's declarations, from the base class down. Undefined if it is no tool. */
export function toolOptionsOf(declarations: readonly Declaration[]): ToolOptions | undefined {
  const marked = declarations.flatMap(({ tool }) => tool ?? []);
  return marked.length > 0 ? marked.reduce(inheritedOptions) : undefined;
}

/** A method's own postconditions, and then, if it is a tool that may write, the invariants of the class in use. */
export function postconditionsOf(declarations: readonly Declaration[], type: Class | undefined): Contract[] {
  const options = toolOptionsOf(declarations);
  const isWrite = options && options.effect !== "read" && !declarations[0]?.static;
  const ofClass =
    type && isWrite ? lineageOf(type).flatMap((owner) => invariants.get(owner.prototype) ?? []) : [];
  return [...contractsOf(declarations, "ensure"), ...ofClass];
}

/** The overrides of a method between its last declaration and the class in use, which have no decorator of Proviso's. */
export function overridesOf(type: Class, { owner, declaration }: Owned): { owner: Class; method: Method }[] {
  const lineage = lineageOf(type);
  return lineage.slice(lineage.indexOf(owner) + 1).flatMap((each) => {
    const holder = declaration.static ? each : each.prototype;
    const method: unknown = holder && Object.getOwnPropertyDescriptor(holder, declaration.name)?.value;
    // A class decorator's proxy or copy of a class has that class's own methods.
    const isOwn = method !== Reflect.get(declaration.static ? owner : owner.prototype, declaration.name);
    return typeof method === "function" && isOwn ? { owner: each, method: method as Method } : [];
  });
}

/** A class and its ancestors, from the base class down. */
function lineageOf(type: Class): Class[] {
  const lineage: Class[] = [];
  for (let owner = type; typeof owner === "function"; owner = Object.getPrototypeOf(owner))
    lineage.unshift(owner);
  return lineage;
}
