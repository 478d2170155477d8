/** The keys of requests are kept apart by their kind, so that no client can choose one that is a decision's. */
export function requestKey(kind: "send" | "decision" | "run", name: string): string {
  return `${kind}:${name}`;
}
