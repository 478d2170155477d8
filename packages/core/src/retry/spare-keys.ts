import { ContextKey } from "../context/context.ts";
import type { CallRecord } from "../context/events.ts";
import { areSiblings, type Job } from "../context/jobs.ts";
import { fingerprint } from "../schema/fingerprint.ts";

type Sameness = Pick<CallRecord, "name" | "arguments" | "caller" | "tenant">;

/** Unlike `RETRY_MEMORY`, this stays set inside tools and stored conversations. */
export const SPARE_KEYS = new ContextKey<SpareKeys>("idempotency keys of failed attempts");

/**
 * The idempotency keys of the calls that failed attempts made. A later attempt may repeat an idempotent write, which is
 * harmless only with the same key. The session alone would make a new key if the first call is still in its history, or
 * if either call is in a stored conversation, which makes its own keys.
 */
export class SpareKeys {
  /** For each name, arguments and caller, the keys, each with the jobs that its call was inside of. */
  readonly #byCall = new Map<string, Map<string, readonly Job[]>>();

  add(call: CallRecord, jobs: readonly Job[]): void {
    if (!call.key) return;
    const keys = this.#byCall.get(fingerprintOf(call)) ?? new Map();
    this.#byCall.set(fingerprintOf(call), keys.set(call.key, jobs));
  }

  /** Withdraws a call's key. The step that made the call is being continued, so no other call may take that key. */
  delete(call: CallRecord): void {
    if (call.key) this.#byCall.get(fingerprintOf(call))?.delete(call.key);
  }

  /**
   * Takes the key of an identical call from a failed attempt. A call in a sibling job of a `parallel` or an `each` is a
   * different write, so its key is never given.
   */
  take(call: Sameness, jobs: readonly Job[]): string | undefined {
    const keys = this.#byCall.size > 0 ? this.#byCall.get(fingerprintOf(call)) : undefined;
    for (const [key, own] of keys ?? []) if (!areSiblings(own, jobs) && keys?.delete(key)) return key;
    return undefined;
  }
}

function fingerprintOf({ name, arguments: args, caller, tenant }: Sameness): string {
  return fingerprint([name, args, caller, tenant]);
}
