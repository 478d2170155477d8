import { ambient } from "../context/ambient.ts";
import type { Class } from "../schema/extraction.ts";
import { warnOfBlindSpots } from "./blind-spots.ts";
import { type AdmittedCall, alreadyChecked, isOn, isUnchanged } from "./checked-call.ts";
import type { Declaration, Method } from "./declarations.ts";
import { changedCall, directCall, receive } from "./direct-call.ts";
import { type Duties, dutiesOf } from "./duties.ts";
import { callInRun } from "./in-run.ts";

/** Wraps a method so that calls from ordinary code check its contracts. */
export function guard(method: Method, declaration: Declaration): Method {
  if (method === declaration.guard) return method;
  declaration.async ||= method.constructor.name === "AsyncFunction";
  // A subclass may add invariants, so each class has its own.
  const byType = new WeakMap<Class, Guarded>();
  const isStatic = declaration.static;
  let last: Guarded | undefined;

  function guardedFor(type: Class | undefined): Guarded {
    let found = byType.get(type as Class);
    if (!found) {
      const duties = dutiesOf(declaration, type);
      warnOfBlindSpots(type);
      found = { type, duties, call: directCall(method, duties) };
      if (typeof type === "function") byType.set(type, found);
    }
    last = found;
    return found;
  }

  // The usual call, from outside any run and on the same class as the last, is kept small for V8 to inline.
  function guarded(this: unknown, ...args: unknown[]): unknown {
    if (
      ambient.getStore() !== undefined ||
      last === undefined ||
      last.type !== (isStatic ? this : this?.constructor) ||
      declaration.guard !== guarded
    )
      return inFull.apply(this, args);
    try {
      return last.call.apply(this, args);
    } catch (error) {
      return fail(error);
    }
  }

  function fail(error: unknown): Promise<never> {
    if (declaration.async) return Promise.reject(error);
    throw error;
  }

  function inFull(this: unknown, ...args: unknown[]): unknown {
    const around = ambient.getStore();
    const isOutermost = declaration.guard === guarded;
    if (!isOutermost && declaration.layers[0]?.guard !== guarded) return method.apply(this, args);
    try {
      const type = (isStatic ? this : this?.constructor) as Class | undefined;
      const { call: direct, duties } = last && last.type === type ? last : guardedFor(type);
      const outer = around?.checked as AdmittedCall | undefined;
      const checked = outer && isOn(outer, this) ? outer : undefined;
      const isEntered = checked?.entered === declaration;
      const hasPass = isOutermost ? checked?.passes.has(declaration) : isEntered;
      if (checked && hasPass && isUnchanged(checked, args, () => receive(duties, this, args)))
        return letThrough(checked, isOutermost, this, args);

      // Other arguments from an override's `super` call, or from a recursion, are a call of the program's own.
      const isChanged = hasPass && isEntered;
      const call =
        isOutermost && !isChanged ? direct : changedCall(method, duties, isChanged ? checked : undefined);
      if (checked && isChanged && !isOutermost) checked.hasArrived = true;
      return around?.code ? callInRun(call, duties, this, ...args) : call.apply(this, args);
    } catch (error) {
      return fail(error);
    }
  }

  function letThrough(checked: AdmittedCall, isOutermost: boolean, self: unknown, args: unknown[]): unknown {
    if (isOutermost) checked.passes.delete(declaration);
    else checked.hasArrived = true;
    if (!isOutermost || declaration.layers.length === 1) return method.apply(self, args);
    return alreadyChecked({ ...checked, entered: declaration, hasArrived: false }, () =>
      method.apply(self, args),
    );
  }

  declaration.layers.push({ guard: guarded, method });
  declaration.guard = guarded;
  return standIn(guarded, method);
}

interface Guarded {
  type: Class | undefined;
  duties: Duties;
  call: Method;
}

/** Makes a wrapper look like the method that it takes the place of. */
export function standIn(wrapper: Method, method: Method): Method {
  Object.defineProperties(wrapper, { name: { value: method.name }, length: { value: method.length } });
  // Frameworks such as NestJS keep a method's route on the function itself.
  for (const key of Reflect.getOwnMetadataKeys(method)) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, method), wrapper);
  }
  return wrapper;
}
