import { ContextKey } from "../context/context.ts";
import type { CallRecord } from "../context/events.ts";
import { areSiblings, type Job } from "../context/jobs.ts";
import { fingerprint } from "../schema/fingerprint.ts";

type Sameness = Pick<CallRecord, "name" | "arguments" | "caller" | "tenant">;

/** It reaches the work inside tools and conversations too, which the attempts' other memory does not. */
export const SPARE_KEYS = new ContextKey<SpareKeys>("idempotency keys of failed attempts");

/**
 * The idempotency keys of the calls that failed attempts made. A later attempt may make an idempotent write again, and
 * that is harmless only with the key that it had. Its session would not give it that key if the first call is still in the
 * history, or if one of the two is in a stored conversation, which makes keys of its own.
 */
export class SpareKeys {
  /** For each name, arguments and caller, the keys, each with the jobs that its call was inside of. */
  readonly #byCall = new Map<string, Map<string, readonly Job[]>>();

  add(call: CallRecord, jobs: readonly Job[]): void {
    if (!call.key) return;
    const keys = this.#byCall.get(fingerprintOf(call)) ?? new Map();
    this.#byCall.set(fingerprintOf(call), keys.set(call.key, jobs));
  }

  /** The step that made the call has been continued, so no other call may have its key. */
  delete(call: CallRecord): void {
    if (call.key) this.#byCall.get(fingerprintOf(call))?.delete(call.key);
  }

  /** The same call in another job of a `parallel` or an `each` is another write, and is not given the key. */
  take(call: Sameness, jobs: readonly Job[]): string | undefined {
    const keys = this.#byCall.size > 0 ? this.#byCall.get(fingerprintOf(call)) : undefined;
    for (const [key, own] of keys ?? []) if (!areSiblings(own, jobs) && keys?.delete(key)) return key;
    return undefined;
  }
}

function fingerprintOf({ name, arguments: args, caller, tenant }: Sameness): string {
  return fingerprint([name, args, caller, tenant]);
}
