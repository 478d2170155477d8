import { misconfigured } from "../errors.ts";
import type { CallSite } from "../schema/extraction.ts";
import { type Declaration, type Method, ownDeclarations } from "./declarations.ts";
import { guard } from "./guard.ts";

// biome-ignore lint/suspicious/noExplicitAny: a method's parameters are inferred only through `any`.
export type AnyMethod = (...args: any[]) => any;

/** A method decorator for both modes. It is one signature because overloads would stop predicates being inferred. */
export type Decorator<This, M extends AnyMethod> = (
  target: M | This,
  context: ClassMethodDecoratorContext<This, M> | string | symbol,
  descriptor?: TypedPropertyDescriptor<M>,
) => void;

/** Applies a decorator in either mode: `record` adds to the method's declaration, and the method is guarded. */
export function decorate(
  decorator: string,
  site: CallSite,
  [target, context, descriptor]: readonly unknown[],
  record: (declaration: Declaration) => void,
): unknown {
  const declare = (holder: object, name: unknown, isStatic: boolean, method: unknown) => {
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
    };
    declarations.set(name, declaration);
    record(declaration);
    return guard(method as Method, declaration);
  };

  if (typeof context === "object" && context !== null) {
    const standard = context as ClassMethodDecoratorContext;
    const metadata: unknown = Reflect.get(standard, "metadata");
    if (!metadata)
      throw misconfigured(`@${decorator} needs decorator metadata. Use TypeScript 5.2 or later.`);
    return declare(metadata, standard.name, standard.static, standard.kind === "method" ? target : undefined);
  }

  const isStatic = typeof target === "function";
  const property = descriptor as PropertyDescriptor | undefined;
  const value = declare(
    isStatic ? target : (target as object).constructor,
    context ?? "a class",
    isStatic,
    property?.value,
  );
  return Object.assign(property as PropertyDescriptor, { value });
}
