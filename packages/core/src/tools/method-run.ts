import { type AdmittedCall, alreadyChecked, checkedCall } from "../contracts/checked-call.ts";
import { contentsOf } from "../contracts/contents.ts";
import { type Owned, overridesOf } from "../contracts/declarations.ts";
import { type MethodParameters, received } from "../contracts/defaults.ts";
import { overrideParameters, parametersWithDefaults } from "../contracts/method-parameters.ts";
import type { Class } from "../schema/extraction.ts";
import type { Definition } from "./definition.ts";

type MethodRun = Pick<Definition, "run"> & Omit<NonNullable<Definition["method"]>, "placeOf">;

/** How a model's call, once it has been checked, reaches a method of the class `type`. */
export function methodRun(type: Class, chain: readonly Owned[]): MethodRun {
  const last = chain.at(-1) as Owned;
  const { declaration } = last;
  const { name } = declaration;
  const declarations = chain.map((link) => link.declaration);
  const overrides = overridesOf(type, last);
  let parameters: MethodParameters[] | undefined;
  const isWrapped = (self: unknown) =>
    chain.length > 1 ||
    declaration.layers.length > 1 ||
    Reflect.get(self as object, name) !== declaration.guard;

  return {
    isWrapped,
    receive(self, given) {
      parameters ??= [
        ...chain.flatMap((link) => parametersWithDefaults(link.declaration, link.owner)),
        ...overrides.flatMap(({ method }) => overrideParameters(method, name)),
      ].reverse();
      return received(parameters, self, given);
    },
    run(args, self) {
      const prepared = checkedCall();
      const call = prepared?.args === args ? prepared : { received: received([], self, args) };
      const checked: AdmittedCall = { ...call, self, args, isModels: true, passes: new Set(declarations) };
      if (isWrapped(self)) checked.contents = contentsOf(args);
      if (overrides.length === 0) checked.entered = declaration;
      return alreadyChecked(checked, () =>
        Reflect.apply(Reflect.get(self as object, name), self, checked.received.given),
      );
    },
  };
}
