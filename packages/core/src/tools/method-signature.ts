import { misconfigured } from "../base/errors.ts";
import { type Declaration, inheritedDeclarations, type Owned } from "../contracts/declarations.ts";
import { byName } from "../contracts/named-arguments.ts";
import type { Class, ExtractedMethod } from "../schema/extraction.ts";
import { listFaults } from "../schema/faults.ts";
import type { ResultShape } from "../schema/result-shape.ts";
import { JsonShape, type Shape } from "../schema/shape.ts";
import { installedTypeReader } from "../schema/type-reader.ts";
import { resultShapeOf } from "./method-output.ts";

/** A method's signature, with its schemas ready for use. */
export interface Signature extends ExtractedMethod {
  shapes: { input?: Shape; output?: ResultShape };
}

const signatures = new WeakMap<Class, Map<Declaration, Signature>>();

export function signatureOf({ owner, declaration }: Owned, service: Class): Signature {
  const known = signatures.get(service) ?? new Map<Declaration, Signature>();
  signatures.set(service, known);
  let signature = known.get(declaration);
  if (!signature) {
    const method = { owner, service, name: declaration.name, static: declaration.static };
    const extracted = installedTypeReader.get().method(declaration.site, method);
    const { input, classes } = extracted;
    let inputShape: Shape | undefined;
    // Only an agent or a command has need of these, and a large schema is slow to copy.
    const shapes = {
      get input() {
        inputShape ??= input && new JsonShape(input, classes);
        return inputShape;
      },
      get output() {
        return resultShapeOf(declaration.name, {}, extracted);
      },
    };
    signature = { ...extracted, shapes };
    known.set(declaration, signature);
  }
  return signature;
}

/** A decorated method, as the class of the object that it was called on has it. */
export interface OwnMethod {
  origin: string;
  signature: Signature;
  /** From the base class down to this one. */
  declarations: Declaration[];
}

export function ownMethod(declaration: Declaration, self: unknown): OwnMethod {
  const service = (declaration.static ? self : self?.constructor) as Class | undefined;
  const chain = (service && inheritedDeclarations(service, declaration.static).get(declaration.name)) || [];
  const position = chain.findIndex((link) => link.declaration === declaration);
  const link = chain[position];
  if (!service || !link)
    throw misconfigured(
      `${declaration.name} was called apart from its object. Write (input) => service.${declaration.name}(input).`,
    );
  return {
    origin: `${service.name}.${declaration.name}`,
    signature: signatureOf(link, service),
    declarations: chain.slice(0, position + 1).map((each) => each.declaration),
  };
}

/** What is wrong with arguments from the program, if their types have a JSON form and they do not fit it. */
export async function argumentFaults(
  { origin, signature }: OwnMethod,
  args: unknown[],
): Promise<string | undefined> {
  const { lone, parameters, shapes } = signature;
  const faults = (await shapes.input?.encode(lone ? (args[0] ?? {}) : byName(parameters, args)))?.faults;
  return faults && `${origin} was given arguments that do not match its types:\n${listFaults(faults)}`;
}
