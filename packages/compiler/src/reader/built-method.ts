import { type Class, type ExtractedMethod, SIGNATURES, type TypeReader } from "@proviso/core";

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
    const signatures: Record<string, ExtractedMethod> =
      Object.getOwnPropertyDescriptor(type, SIGNATURES)?.value() ?? {};
    if (Object.hasOwn(signatures, key) && (isPastOwner || !hasMethod)) return signatures[key];
    if (isPastOwner && hasMethod) break;
  }
  return undefined;
}
