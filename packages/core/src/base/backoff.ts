export const LONGEST_WAIT_MS = 60_000;

/** A wait that doubles with each attempt, and varies so that clients do not come back together. */
export function backoff(firstMs: number, attempt: number): number {
  return Math.round(
    Math.min(firstMs * 2 ** (attempt - 1), Math.max(firstMs, LONGEST_WAIT_MS)) * (1 - Math.random() / 4),
  );
}
