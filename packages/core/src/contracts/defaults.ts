import { isPlainData } from "../base/plain-data.ts";
import { areSame, contentsOf } from "./contents.ts";
import { type DefaultValue, defaultValue } from "./default-value.ts";
import type { ParameterPart, Piece } from "./parameter-list.ts";

/** An argument that a call left out, and that has a default. */
export interface LeftOut {
  /** The parameter's position, and then the keys of a destructured part. */
  path: string[];
  /** The last key, or the parameter's name. */
  name: string;
}

/** A default that a call has taken. */
export interface Taken extends LeftOut, DefaultValue {
  /** What a field held then. */
  contents?: unknown[];
}

/** A call's arguments as the body will have them. */
export interface Received {
  /** As the caller wrote them. The method is always called with these, and applies its defaults itself. */
  given: unknown[];
  /** With the defaults, for the rules. It is `given` itself if none was taken. */
  args: unknown[];
  taken: Taken[];
  /** The defaults that only the method can work out, such as `= nextId()`. They are `undefined` in `args`. */
  unknown: LeftOut[];
  /** The names of the arguments that `called` and `grounded` have looked at. */
  readByName?: Set<string>;
}

/** The parameters of one version of a method. */
export interface MethodParameters {
  bindings: readonly ParameterPart[];
  /** Another spelling of the default at a path, in which the compiler has written out named constants. */
  compiled?(path: readonly string[]): Piece[] | undefined;
}

/**
 * Fills in what a call left out.
 * @param versions An override, and then the methods that it may pass a missing argument on to.
 */
export function received(versions: readonly MethodParameters[], self: unknown, given: unknown[]): Received {
  const call: Received = { given, args: given, taken: [], unknown: [] };
  for (const { bindings, compiled } of versions) {
    const scope = new Map([["this", self]]);

    const orDefault = (
      { initializer, name, key }: ParameterPart,
      path: string[],
    ): DefaultValue | undefined => {
      const leftOut = { path, name: path.length > 1 ? key : (name ?? `arg${Number(key) + 1}`) };
      if (call.unknown.some((each) => areSame(each.path, path))) return undefined;
      const found = defaultValue(initializer ?? [], scope) ?? defaultValue(compiled?.(path) ?? [], scope);
      if (!found) call.unknown.push(leftOut);
      else call.taken.push({ ...leftOut, ...found, ...(found.source === "field" && heldBy(found.value)) });
      return found;
    };

    const filled = (parts: readonly ParameterPart[], holder: object, path: string[]): object => {
      let copy = holder;
      for (const part of parts) {
        if (part.isRest) continue;
        const own: unknown = Reflect.get(holder, part.key);
        const found =
          own === undefined && part.initializer ? orDefault(part, [...path, part.key]) : { value: own };
        if (!found) continue;
        if (part.name) scope.set(part.name, found.value);
        const value =
          part.parts && Object(found.value) === found.value
            ? filled(part.parts, found.value as object, [...path, part.key])
            : found.value;
        if (!Object.is(value, own)) copy = withField(copy, part.key, value);
      }
      return copy;
    };
    call.args = filled(bindings, call.args, []) as unknown[];
  }
  return call;
}

/** The defaults that came from a field of the instance, where that field has changed between two looks at a call. */
export function changedDefaults(before: Received, now: Received): LeftOut[] {
  return before.taken.filter(
    ({ path, contents }) =>
      contents && !areSame(contents, now.taken.find((each) => areSame(each.path, path))?.contents ?? []),
  );
}

/** A connection or the like changes all the time, and is still the same argument. */
function heldBy(value: unknown): Pick<Taken, "contents"> {
  return { contents: isPlainData(value) ? contentsOf([value]) : [value] };
}

/** A copy of an object or a list, with one field set. The caller's own object is never changed. */
export function withField(holder: object, key: string, value: unknown): object {
  const copy = Array.isArray(holder)
    ? [...holder]
    : Object.setPrototypeOf({ ...holder }, Object.getPrototypeOf(holder));
  return Object.defineProperty(copy, key, { value, enumerable: true, writable: true, configurable: true });
}
