/**
 * Prefixes a request's key with its kind, so that a key chosen by a client cannot collide with the key of a decision.
 */
export function requestKey(kind: "send" | "decision" | "run", name: string): string {
  return `${kind}:${name}`;
}
