import { AsyncLocalStorage } from "node:async_hooks";

const reported = new AsyncLocalStorage<true>();

/** Runs a request that has a span of Proviso's, which holds its tokens. */
export function asReported<T>(request: () => T): T {
  return reported.run(true, request);
}

/** Whether this request has such a span. One from the SDK beside it would have every token counted twice. */
export function isReported(): boolean {
  return reported.getStore() === true;
}
