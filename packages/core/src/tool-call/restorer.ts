const leftAlone = new WeakSet<object>();

/** Keeps every {@link restorer} away from an object that is among a call's arguments, but belongs to its service. */
export function leaveAlone(value: unknown): void {
  if (typeof value === "object" && value !== null) leftAlone.add(value);
}

/**
 * Notes the contents of some values, at every depth. Gives the function that puts them back, in the same objects.
 * @param shared Objects that are not the call's own, such as a bound transaction. They are left alone.
 */
export function restorer(values: readonly unknown[], shared: readonly unknown[]): () => void {
  const objects = new Set<object>();
  const meet = (value: unknown) => {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
    if (!shared.includes(value) && !leftAlone.has(value)) objects.add(value);
  };
  values.forEach(meet);
  const restores: (() => void)[] = [];
  // A set's loop comes to what is added on the way.
  for (const object of objects) restores.push(restorerOf(object, meet));
  return () => {
    for (const restore of restores) restore();
  };
}

function restorerOf(object: object, meet: (child: unknown) => void): () => void {
  if (object instanceof Date) {
    const time = object.getTime();
    return () => object.setTime(time);
  }
  if (object instanceof URL) {
    const { href } = object;
    return () => Object.assign(object, { href });
  }
  if (object instanceof Map || object instanceof Set) {
    const entries = [...object.entries()];
    for (const entry of entries) entry.forEach(meet);
    return () => {
      object.clear();
      for (const [key, value] of entries) object instanceof Map ? object.set(key, value) : object.add(value);
    };
  }
  const keys = Object.keys(object);
  const values = Object.values(object);
  values.forEach(meet);
  const length = Array.isArray(object) ? object.length : undefined;
  return () => {
    const now = Object.keys(object);
    if (now.length !== keys.length || now.some((key, at) => key !== keys[at])) {
      const own = new Set(keys);
      for (const key of now) if (!own.has(key)) Reflect.deleteProperty(object, key);
    }
    keys.forEach((key, at) => {
      const value = values[at];
      if (Object.hasOwn(object, key) && Object.is((object as Record<string, unknown>)[key], value)) return;
      Reflect.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    });
    if (Array.isArray(object) && object.length !== length) Reflect.set(object, "length", length);
  };
}
