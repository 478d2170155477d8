import type { Attached } from "./attached.ts";

/** A place for a value under each list of objects. It keeps none of those objects alive. */
export class WeakTree<Value> {
  value: Value | undefined;
  #next: Attached<object, WeakTree<Value>> | undefined;

  /** @param first Holds the nodes of the lists' first objects. */
  constructor(first?: Attached<object, WeakTree<Value>>) {
    this.#next = first;
  }

  /** The same node for each list of the same objects in the same order. */
  at(path: readonly object[]): WeakTree<Value> {
    let node: WeakTree<Value> = this;
    for (const key of path) {
      node.#next ??= new WeakMap();
      let next = node.#next.get(key);
      if (!next) {
        next = new WeakTree();
        node.#next.set(key, next);
      }
      node = next;
    }
    return node;
  }
}
