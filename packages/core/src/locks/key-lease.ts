import { abortable, sleep } from "../base/abort.ts";
import { messageOf, ProvisoError } from "../base/errors.ts";
import { sha256 } from "../schema/fingerprint.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { giveUp, LEASE_MS, newOwner } from "../storage/store-lease.ts";

/** The longest that a process which waits for a key goes without asking for it. */
export const POLL_MS = 40;

/** A lock's key, held across processes as a lease in a journal's store. It lapses soon after its process dies. */
export class KeyLease {
  readonly #id: string;
  readonly #owner = newOwner();
  #validUntil = 0;
  #hasLapsed = false;
  #unansweredSince: number | undefined;
  #asking: Promise<unknown> = Promise.resolve();
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(
    private readonly store: JournalStore,
    key: string,
  ) {
    this.#id = `proviso:lock:${sha256(key)}`;
  }

  /** Whether another process may have had the key since it was taken. */
  get hasLapsed(): boolean {
    this.#hasLapsed ||= performance.now() > this.#validUntil;
    return this.#hasLapsed;
  }

  /** For how long the store has left the latest request unanswered. It is 0 once that has an answer. */
  get silenceMs(): number {
    return this.#unansweredSince === undefined ? 0 : performance.now() - this.#unansweredSince;
  }

  async take(signal: AbortSignal): Promise<void> {
    while (!(await abortable(signal, () => this.#ask())))
      await sleep(5 + Math.random() * (POLL_MS - 5), signal);
    // The answer may have been so slow in coming, as from a busy pool, that little of the lease is left.
    if (this.#validUntil - performance.now() < LEASE_MS / 2) return this.take(signal);
    // A renewal that fails is not yet a loss. One that comes too late is still made, since the body may be running.
    const renew = async () => {
      const isLate = this.hasLapsed;
      if (!(await this.#ask().catch(() => true)) || isLate) this.#hasLapsed = true;
    };
    this.#heartbeat = setInterval(renew, LEASE_MS / 4).unref();
  }

  release(): Promise<void> {
    clearInterval(this.#heartbeat);
    return giveUp(this.store, this.#id, this.#owner, this.#asking);
  }

  #ask(): Promise<boolean> {
    const asked = performance.now();
    this.#unansweredSince = asked;
    const answer = (async () => this.store.acquire(this.#id, this.#owner, LEASE_MS))().then(
      (isHeld) => {
        this.#unansweredSince = undefined;
        if (isHeld) this.#validUntil = asked + LEASE_MS;
        return isHeld;
      },
      (cause) => {
        throw new ProvisoError("journal_error", `The store of locks failed: ${messageOf(cause)}`, { cause });
      },
    );
    this.#asking = Promise.allSettled([this.#asking, answer]).then(() => {});
    return answer;
  }
}
