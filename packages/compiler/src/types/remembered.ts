import type { TS } from "../typescript.ts";

/** `find`, asked once for each checker and key. A schema meets the same types and names again and again. */
export function remembered<Key, Value>(
  find: (checker: TS.TypeChecker, key: Key) => Value,
): (checker: TS.TypeChecker, key: Key) => Value {
  const memories = new WeakMap<TS.TypeChecker, Map<Key, Value>>();
  return (checker, key) => {
    let memory = memories.get(checker);
    if (!memory) {
      memory = new Map();
      memories.set(checker, memory);
    }
    const known = memory.get(key);
    if (known !== undefined || memory.has(key)) return known as Value;
    const found = find(checker, key);
    memory.set(key, found);
    return found;
  };
}
