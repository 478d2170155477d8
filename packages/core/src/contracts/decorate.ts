import { misconfigured } from "../base/errors.ts";
import type { CallSite, Class } from "../schema/extraction.ts";
import { warnOfBlindSpots } from "./blind-spots.ts";
import { type Declaration, type Method, ownDeclarations } from "./declarations.ts";
import { guard, standIn } from "./guard.ts";

// biome-ignore lint/suspicious/noExplicitAny: a method's parameters are inferred only through `any`.
export type AnyMethod = (...args: any[]) => any;

/** A method decorator for both modes. It is one signature because overloads would stop predicates being inferred. */
export type Decorator<This, M extends AnyMethod> = (
  target: M | This,
  context: ClassMethodDecoratorContext<This, M> | string | symbol,
  descriptor?: TypedPropertyDescriptor<M>,
) => void;

/** What a bare decorator gives. Were it `void`, a misspelt option would first be reported as "not callable". */
// biome-ignore lint/suspicious/noExplicitAny: a decorator may give nothing else.
export type Applied = any;

/** The one argument that the 2018 draft of decorators gives, which swc follows unless it is told otherwise. */
function isDraftElement(value: unknown): boolean {
  return "placement" in Object(value) && "kind" in Object(value);
}

/** Whether these are the arguments of a decorator that is being applied, and not its options. */
export function isApplication(args: readonly unknown[]): boolean {
  return args.length > 1 || isDraftElement(args[0]);
}

/** Applies a decorator in either mode: `record` adds to the method's declaration, and the method is guarded. */
export function decorate(
  decorator: string,
  site: CallSite,
  [target, context, descriptor]: readonly unknown[],
  record: (declaration: Declaration) => void,
  wrap?: (method: Method, declaration: Declaration) => Method,
): unknown {
  if (context === undefined && isDraftElement(target)) {
    throw misconfigured(
      `@${decorator} was compiled to an early draft of decorators. In Next.js, wrap the config in withProviso, from ` +
        '"proviso/next". Otherwise choose standard or experimental decorators in the compiler.',
    );
  }
  const declare = (holder: object, name: unknown, isStatic: boolean, method: unknown, written?: unknown) => {
    if (typeof method !== "function" || typeof name !== "string" || name.startsWith("#")) {
      throw misconfigured(
        `@${decorator} is on ${String(name)}, but it goes on a public method with a plain name.`,
      );
    }
    const declarations = ownDeclarations(holder, isStatic);
    const declaration = declarations.get(name) ?? {
      name,
      static: isStatic,
      site,
      contracts: [],
      async: false,
      layers: [],
      lowest: method as Method,
      body: (typeof written === "function" ? written : method) as Method,
    };
    declarations.set(name, declaration);
    record(declaration);
    if (!wrap) return guard(method as Method, declaration);
    // A guard directly beneath has nothing left to do, since the new one checks the same arguments.
    const inner = (method === declaration.guard && declaration.layers.pop()?.method) || (method as Method);
    return guard(standIn(wrap(inner, declaration), method as Method), declaration);
  };

  if (typeof context === "object" && context !== null) {
    const standard = context as ClassMethodDecoratorContext;
    const metadata: unknown = Reflect.get(standard, "metadata");
    if (!metadata)
      throw misconfigured(`@${decorator} needs decorator metadata. Use TypeScript 5.2 or later.`);
    // Code that calls an override with no decorator reaches no guard, so its class is looked at when it is constructed.
    if (!standard.static && ownDeclarations(metadata, false).size === 0)
      standard.addInitializer?.(function () {
        warnOfBlindSpots(Object(this).constructor as Class);
      });
    return declare(metadata, standard.name, standard.static, standard.kind === "method" ? target : undefined);
  }

  const isStatic = typeof target === "function";
  const property = descriptor as PropertyDescriptor | undefined;
  const value = declare(
    isStatic ? target : (target as object).constructor,
    context ?? "a class",
    isStatic,
    property?.value,
    // The class keeps the method as it was written until all of its decorators have been applied.
    context === undefined ? undefined : Object.getOwnPropertyDescriptor(target, context as string)?.value,
  );
  return Object.assign(property as PropertyDescriptor, { value });
}

/** `@agent` or `@command`, bare or with options: `wrap` gives what runs in place of the method, inside its contracts. */
export function roleDecorator<Options>(
  role: NonNullable<Declaration["role"]>,
  site: CallSite,
  args: unknown[],
  wrap: (body: Method, declaration: Declaration, options: Options) => Method,
): unknown {
  const record = (declaration: Declaration) => {
    if (declaration.role)
      throw misconfigured(`${declaration.name} has @${role} and @${declaration.role}. Keep one.`);
    declaration.role = role;
  };
  const withOptions =
    (options: unknown) =>
    (...decorated: unknown[]) =>
      decorate(role, site, decorated, record, (body, declaration) =>
        wrap(body, declaration, options as Options),
      );
  return isApplication(args) ? withOptions({})(...args) : withOptions(args[0] ?? {});
}
