/** An instance, such as a request or a connection, can lead to much of the heap. So many objects are enough to look at. */
const MOST_INSIDE_INSTANCES = 1000;

const END = Symbol("end of object");

/**
 * What some arguments hold at this moment, as a flat list for {@link areSame}. A copy of plain data has the same
 * contents, and an object that was changed in place has others.
 */
export function contentsOf(args: readonly unknown[]): unknown[] {
  const contents: unknown[] = [];
  const places = new Map<object, number>();
  const queue: [object: object, isInsideInstance: boolean][] = [];
  let insideInstances = 0;

  function add(value: unknown, isInsideInstance: boolean): void {
    if (typeof value !== "object" || value === null) return void contents.push(value);
    if (value instanceof Date || value instanceof URL)
      return void contents.push(value.constructor, value.toJSON());
    const isPlain = isPlainContainer(value);
    // Two instances may differ only in private fields.
    contents.push(isPlain ? Object.prototype.toString.call(value) : value);
    if (places.has(value)) return void contents.push(places.get(value));
    if (ArrayBuffer.isView(value) || (isInsideInstance && ++insideInstances > MOST_INSIDE_INSTANCES)) return;
    places.set(value, places.size);
    queue.push([value, isInsideInstance || !isPlain]);
  }

  // A method cannot tell `pay(5)` from `pay(5, undefined)`.
  for (const arg of args.slice(0, args.findLastIndex((each) => each !== undefined) + 1)) add(arg, false);
  for (const [object, isInsideInstance] of queue) {
    contents.push(END);
    const entries = object instanceof Map || object instanceof Set ? object.entries() : ownEntries(object);
    for (const entry of entries) for (const part of entry) add(part, isInsideInstance);
  }
  return contents;
}

export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((each, at) => Object.is(each, b[at]));
}

function isPlainContainer(value: object): boolean {
  if (Array.isArray(value) || value instanceof Map || value instanceof Set) return true;
  return Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
}

/** An object's fields, read without running a getter. */
function ownEntries(object: object): unknown[][] {
  return Object.keys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value]);
}
