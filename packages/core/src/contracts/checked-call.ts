import { ambient, type CheckedCall } from "../context/ambient.ts";
import type { Declaration } from "./declarations.ts";

/** Runs `body` so that the guards of these declarations do not check the same call again. */
export function alreadyChecked<T>(
  self: unknown,
  args: unknown[],
  declarations: Declaration[],
  body: () => T,
): T {
  return ambient.run({ ...ambient.getStore(), checked: { self, args, passes: new Set(declarations) } }, body);
}

export function usePass(
  checked: CheckedCall,
  declaration: Declaration,
  self: unknown,
  ...args: unknown[]
): boolean {
  // A proxy, as around a request-scoped service, calls the method on the object behind it.
  if (checked.self !== self && !process.getBuiltinModule("node:util").types.isProxy(checked.self))
    return false;
  // A wrapper or override that changed the arguments has made a call that nobody checked.
  const isSame =
    args.length === checked.args.length && args.every((arg, at) => Object.is(arg, checked.args[at]));
  return isSame && checked.passes.delete(declaration);
}
