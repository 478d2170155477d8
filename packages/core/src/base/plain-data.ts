/** Whether a value can go into a key. An instance may keep what sets it apart in private fields, which no key can see. */
export function isPlainData(value: unknown, depth = 0): boolean {
  if (typeof value === "function" || typeof value === "symbol" || depth > 50) return false;
  if (typeof value !== "object" || value === null || "toJSON" in value) return true;
  const isList = Array.isArray(value) || value instanceof Map || value instanceof Set;
  const isPlain = isList || Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value) === null;
  return (
    isPlain && (isList ? [...value] : Object.values(value)).every((each) => isPlainData(each, depth + 1))
  );
}
