import { misconfigured } from "../base/errors.ts";
import type { Class, ExtractedMethod } from "../schema/extraction.ts";
import { installedTypeReader } from "../schema/type-reader.ts";
import type { Contract } from "./contract.ts";
import {
  contractsOf,
  type Declaration,
  inheritedDeclarations,
  postconditionsOf,
  toolOptionsOf,
} from "./declarations.ts";
import type { MethodParameters } from "./defaults.ts";
import { parametersWithDefaults } from "./method-parameters.ts";
import type { ToolOptions } from "./tool-options.ts";

/** What one guard checks for the instances of one class. */
export interface Duties {
  declaration: Declaration;
  owner: Class | undefined;
  /** `Class.method`. */
  origin: string;
  inherited: Declaration[];
  options: ToolOptions | undefined;
  preconditions: readonly Contract[];
  postconditions: readonly Contract[];
  /** The parameters of the method and then of those that it overrides, where they have defaults. */
  parameters(): readonly MethodParameters[];
}

export function dutiesOf(declaration: Declaration, type: Class | undefined): Duties {
  const chain = (type && inheritedDeclarations(type, declaration.static).get(declaration.name)) || [];
  const position = chain.findIndex((link) => link.declaration === declaration);
  const inherited = chain.slice(0, Math.max(0, position)).map((link) => link.declaration);
  const all = [...inherited, declaration];
  const owner = chain[position]?.owner;
  const links = [{ declaration, owner }, ...chain.slice(0, inherited.length).reverse()];
  let parameters: MethodParameters[] | undefined;
  return {
    parameters() {
      parameters ??= links.flatMap((link) => parametersWithDefaults(link.declaration, link.owner));
      return parameters;
    },
    declaration,
    owner,
    origin: `${owner?.name ?? "<detached>"}.${declaration.name}`,
    inherited,
    options: toolOptionsOf(all),
    // Approval is for a model's calls.
    preconditions: contractsOf(all, "require").filter(({ asksApproval }) => !asksApproval),
    // Those of a command are checks of its step, which the model can correct.
    postconditions: all.some(({ role }) => role === "command") ? [] : postconditionsOf(all, type),
  };
}

/** The method's signature. Throws if there is neither a build nor a source to read it from. */
export function signatureFor({ declaration, owner, origin }: Duties): ExtractedMethod {
  if (!owner) throw misconfigured(`${origin} was called apart from its object.`);
  return installedTypeReader.get().method(declaration.site, { ...declaration, owner });
}

/** Another decorator can hide that a method is async. Only then, and only if it matters, is its type read. */
export function returnsPromise(duties: Duties): boolean {
  const { declaration } = duties;
  try {
    declaration.async ||= !!signatureFor(duties).async;
  } catch {
    // With no source to read, the method is taken for what it looks like.
  }
  return declaration.async;
}
