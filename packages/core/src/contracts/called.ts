import { currentCall } from "../context/ambient.ts";

/**
 * A precondition that the model has already called a tool, with success, in this run. Ordinary code has no run, and
 * is not held to it.
 * @example
 * \@require(called("validate"), "Call validate first.")
 */
export function called(name: string): () => boolean {
  return () =>
    currentCall()?.history.some((past) => past.ok && [past.name, past.baseName].includes(name)) ?? true;
}
