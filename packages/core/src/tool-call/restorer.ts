/**
 * Notes the contents of some values, at every depth. Gives the function that puts them back, in the same objects.
 * @param shared Objects that are not the call's own, such as a bound transaction. They are left alone.
 */
export function restorer(values: readonly unknown[], shared: readonly unknown[]): () => void {
  const objects = new Set<object>();
  const meet = (value: unknown) => {
    if (typeof value === "object" && value !== null && !shared.includes(value) && !ArrayBuffer.isView(value))
      objects.add(value);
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
  const fields = new Map(Object.entries(object));
  fields.forEach(meet);
  const length = Array.isArray(object) ? object.length : undefined;
  return () => {
    for (const key of Object.keys(object)) if (!fields.has(key)) Reflect.deleteProperty(object, key);
    for (const [key, value] of fields) {
      if (Object.hasOwn(object, key) && Object.is(Reflect.get(object, key), value)) continue;
      Reflect.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
    }
    if (length !== undefined) Reflect.set(object, "length", length);
  };
}
