import { abortable, after, childSignal, sleep } from "../base/abort.ts";
import { ProvisoError } from "../base/errors.ts";
import type { Settings } from "../settings/settings.ts";
import { openStore } from "../storage/store.ts";
import { KeyLease, POLL_MS } from "./key-lease.ts";
import { Mutex } from "./mutex.ts";

/** What is needed to take a lock. */
interface LockRequest {
  /** The innermost lock of the call that this one is inside of. */
  outer: Lock | undefined;
  settings: Pick<Settings, "locks" | "limits">;
  signal?: AbortSignal;
  /** Called if the lock cannot be had at once. It may throw, where there can be no wait. */
  onWait(): void;
}

/** A lock could not be had. The message has no key in it, since a model may be shown it. */
export class LockRefused extends ProvisoError {
  constructor(readonly why: string) {
    super("busy", `A call did not run: ${why}`);
  }
}

/** After so many holders in a row from this process, the lease is left free for long enough that another sees it. */
const HANDOVERS_IN_A_ROW = 8;

const mutexes = new Map<string, Mutex<Lock>>();

/** One call's hold on one key. */
export class Lock {
  readonly #outer: Lock | undefined;
  readonly #mutex: Mutex<Lock>;
  /** The lock further out that has this same key. Calls inside that one take turns among themselves. */
  readonly #lender: Lock | undefined;
  #inner: Mutex<Lock> | undefined;
  /** The call's previous key, which is released with this one. */
  readonly #previous: Lock | undefined;
  /** What the calls inside it are waiting for. */
  readonly #awaited = new Set<Lock>();
  #lease: KeyLease | undefined;
  /** Its own call, and those that have borrowed its key and may outlive that call. */
  #users = 1;
  #isReleased = false;

  private constructor(
    private readonly key: string,
    outer: Lock | undefined,
    previous: Lock | undefined,
  ) {
    this.#previous = previous;
    this.#outer = previous ?? outer;
    const lender = this.#around().find((lock) => lock.key === key && !lock.#isReleased);
    this.#lender = lender;
    if (lender) {
      lender.#users++;
      lender.#inner ??= new Mutex();
      this.#mutex = lender.#inner;
    } else {
      this.#mutex = mutexes.get(key) ?? new Mutex(() => mutexes.delete(key));
      mutexes.set(key, this.#mutex);
    }
  }

  /** Takes each key, in order. It gives a promise only if it has to wait. */
  static take(
    [key, ...rest]: readonly string[],
    request: LockRequest,
    previous?: Lock,
  ): Lock | Promise<Lock> {
    const lock = new Lock(key as string, request.outer, previous);
    const next = () => (rest.length > 0 ? Lock.take(rest, request, lock) : lock);
    const isTaken = lock.#mutex.tryTake(lock);
    const store = lock.#lender ? undefined : request.settings.locks;
    if (isTaken && !store) return next();
    try {
      if (lock.#wouldDeadlock())
        throw new LockRefused("it and another call each hold a lock that the other waits for.");
      request.onWait();
    } catch (error) {
      lock.release();
      throw error;
    }
    return lock.#wait(isTaken, store, request).then(next);
  }

  /** Whether a call still has this lock, or one further out. */
  get isHeld(): boolean {
    return [this, ...this.#around()].some((lock) => !lock.#isReleased);
  }

  /** Whether another process may have had one of the call's keys meanwhile. */
  get hasLapsed(): boolean {
    return !!(this.#lease?.hasLapsed || this.#lender?.hasLapsed || this.#previous?.hasLapsed);
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#stopUsing();
    this.#previous?.release();
  }

  async #wait(isTaken: boolean, store: Settings["locks"], request: LockRequest): Promise<void> {
    const { maxLockWaitMs } = request.settings.limits;
    const { signal, abort, release } = childSignal(request.signal);
    const cancel = after(maxLockWaitMs, () => abort(new LockRefused(this.#whyNotWithin(maxLockWaitMs))));
    const around = this.#around();
    for (const lock of around) lock.#awaited.add(this);
    try {
      if (!isTaken) await abortable(signal, () => this.#mutex.wait(this));
      if (!store) return;
      if (!isTaken && this.#mutex.handovers % HANDOVERS_IN_A_ROW === 0) await sleep(POLL_MS, signal);
      this.#lease = new KeyLease(openStore(store), this.key);
      await this.#lease.take(signal);
    } catch (error) {
      this.release();
      throw error;
    } finally {
      for (const lock of around) lock.#awaited.delete(this);
      cancel();
      release();
    }
  }

  /** Why a wait ran out. The store is blamed only if most of the wait was for one answer from it. */
  #whyNotWithin(ms: number): string {
    return (this.#lease?.silenceMs ?? 0) > ms / 2
      ? `the store of locks did not answer within ${ms} ms. If it shares a pool with your transactions, give it connections of its own, as postgresJournal(url) does.`
      : `other calls kept its lock for more than ${ms} ms. Try again later.`;
  }

  #stopUsing(): void {
    if (--this.#users > 0) return;
    if (this.#lease) this.#lease.release().then(() => this.#mutex.leave(this));
    else this.#mutex.leave(this);
    if (this.#lender) this.#lender.#stopUsing();
  }

  /** The locks that it is inside of, the innermost first. */
  #around(): Lock[] {
    const locks: Lock[] = [];
    for (let lock = this.#outer; lock; lock = lock.#outer) locks.push(lock);
    return locks;
  }

  /** Whether the holder of its key waits, through any others, for a lock that this one is inside of. */
  #wouldDeadlock(): boolean {
    const around = this.#around().filter((lock) => !lock.#isReleased);
    const holders = new Set([this.#mutex.holder]);
    for (const holder of holders) {
      if (holder && around.includes(holder)) return true;
      for (const waiter of holder ? holder.#awaited : []) holders.add(waiter.#mutex.holder);
    }
    return false;
  }
}
