import { type Class, type ExtractedMethod, SIGNATURES, type TypeReader } from "@proviso/core";
import { unpackText } from "../project/packed-json.ts";

/** The static method through which a build gives a class's signatures where {@link SIGNATURES} would be long. */
export const PACKED_SIGNATURES = Symbol.for("proviso.signatures.v2");

/** What that method gives: the signatures as packed JSON, and the `classes` of each, both by {@link signatureKey}. */
interface Packed {
  text: string;
  classes: Record<string, ExtractedMethod["classes"]>;
}

const unpacked = new WeakMap<Class, Record<string, ExtractedMethod>>();

function builtInto(type: Class): Record<string, ExtractedMethod> {
  const known = unpacked.get(type);
  if (known) return known;
  const packed: Packed | undefined = Object.getOwnPropertyDescriptor(type, PACKED_SIGNATURES)?.value();
  if (!packed) return Object.getOwnPropertyDescriptor(type, SIGNATURES)?.value() ?? {};
  const entries = Object.entries(unpackText(packed.text) as Record<string, ExtractedMethod>);
  const signatures = Object.fromEntries(
    entries.map(([key, method]) => [
      key,
      Object.hasOwn(packed.classes, key) ? { ...method, classes: packed.classes[key] } : method,
    ]),
  );
  unpacked.set(type, signatures);
  return signatures;
}

/** The key of a method among its class's built signatures. */
export function signatureKey(method: { name: string; static: boolean }): string {
  return method.static ? `static ${method.name}` : method.name;
}

/** The signature that a build wrote into the class, if it was built. */
export function builtMethod(method: Parameters<TypeReader["method"]>[1]): ExtractedMethod | undefined {
  const { owner, service = owner, name } = method;
  const key = signatureKey(method);
  let isPastOwner = false;
  // A subclass has the signatures of generic methods. Above the owner is a class that its decorator replaced.
  for (let type: Class = service; typeof type === "function"; type = Object.getPrototypeOf(type)) {
    isPastOwner ||= type === owner;
    const hasMethod = Object.hasOwn((method.static ? type : type.prototype) ?? {}, name);
    const signatures = builtInto(type);
    if (Object.hasOwn(signatures, key) && (isPastOwner || !hasMethod)) return signatures[key];
    if (isPastOwner && hasMethod) break;
  }
  return undefined;
}
