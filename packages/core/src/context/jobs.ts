import { ContextKey } from "./context.ts";

/** One job of a `parallel` or an `each`. `input` is a fingerprint of what the whole of it was given. */
export interface Job {
  stage: object;
  input: string;
  index: number;
}

/** Which job the work is of each `parallel` and `each` around it. It is kept only for a retry or a journal. */
export const JOBS = new ContextKey<readonly Job[]>("jobs");

/** Whether two pieces of work are in different jobs of one `parallel` or `each`, given the same input. */
export function areSiblings(a: readonly Job[], b: readonly Job[]): boolean {
  const at = a.findIndex((job, depth) => !isSameFanOut(job, b[depth]) || job.index !== b[depth]?.index);
  return at >= 0 && isSameFanOut(a[at] as Job, b[at]);
}

function isSameFanOut(job: Job, other: Job | undefined): boolean {
  return job.stage === other?.stage && job.input === other.input;
}
