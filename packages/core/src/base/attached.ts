/** A subclass of this adds its private fields to the object that it is given. */
class Host {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: it is what puts a private field on another's object.
    return target;
  }
}

/** The part of a `WeakMap` that {@link attached} has. */
export interface Attached<Key extends object, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): void;
}

/**
 * Keeps a value in a private field of its key, where no copy, comparison or JSON sees it. Use it in place of a
 * `WeakMap` whose keys last only for a run: a value there that leads back to its key survives until a full collection.
 * A value lives as long as its key, whatever becomes of the map, so make the map once, at the top of a module.
 */
export function attached<Key extends object, Value>(): Attached<Key, Value> {
  // Engines may refuse a frozen object a new private field.
  const ofFrozen = new WeakMap<Key, Value>();
  return class Field extends Host {
    #value: Value | undefined;

    static get(key: Key): Value | undefined {
      return #value in key ? key.#value : ofFrozen.get(key);
    }

    static set(key: Key, value: Value): void {
      if (#value in key) key.#value = value;
      else if (Object.isExtensible(key)) new Field(key).#value = value;
      else ofFrozen.set(key, value);
    }
  };
}
