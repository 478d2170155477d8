import { hostname } from "node:os";
import { abortable, after, childSignal, sleep } from "../base/abort.ts";
import { Halt } from "../base/errors.ts";
import type { JournalStore } from "../settings/journal-store.ts";
import { stored } from "./store.ts";

export const LEASE_MS = 4000;
/** How long a run waits for its lease. By then the lease of a process that crashed has lapsed. */
export const TAKEOVER_MS = LEASE_MS + 1000;
const POLL_MS = 100;
/** How long work that has been stopped still waits for the store, so that how far it got is recorded. */
const LAST_WRITE_MS = 5000;
/** How long a request waits for earlier requests on the same id. It equals the default timeout of one tool call. */
export const TURN_WAIT_MS = 5 * 60_000;

/** A name for one holder of a lease. Its host and process id are for a person who looks in the store. */
export function newOwner(): string {
  return `${hostname()} ${process.pid} ${crypto.randomUUID()}`;
}

/** Releases a lease. It never rejects or waits long, because a lease that cannot be released expires by itself. */
export async function giveUp(
  store: JournalStore,
  id: string,
  owner: string,
  renewals: unknown,
): Promise<void> {
  const briefly = (ms: number, work: () => unknown) =>
    abortable(AbortSignal.timeout(ms), work).catch(() => {});
  // A renewal that landed after the release would take the lease again.
  if (renewals) await briefly(LEASE_MS / 4, () => renewals);
  await briefly(LEASE_MS, () => store.release(id, owner));
}

export function busy(subject: string): Halt {
  return new Halt("busy", `${subject} is being advanced elsewhere. Try again when it has stopped.`);
}

/** How a lease is waited for and kept. */
export interface LeaseTerms {
  /** What errors call the thing that is leased, such as `Run "a"`. */
  subject: string;
  /** How long to wait for another owner, before stopping with `busy`. Default: {@link TURN_WAIT_MS}. */
  waitMs?: number;
  signal?: AbortSignal;
  onLoss?(error: Halt): void;
}

/** The sole right to add to one id's lines in a store. It lapses a few seconds after its process dies. */
export class StoreLease {
  /**
   * How many lines the store has for this id. The holder must set it after reading the lines, and before adding any.
   */
  length = 0;
  readonly #owner = newOwner();
  #unwritten: string[] = [];
  #writing: Promise<void> = Promise.resolve();
  #heartbeat: NodeJS.Timeout | undefined;
  #renewals: Promise<unknown> | undefined;

  private constructor(
    private readonly store: JournalStore,
    private readonly id: string,
    private readonly subject: string,
    private readonly signal: AbortSignal,
  ) {}

  static async take(
    store: JournalStore,
    id: string,
    { subject, waitMs = TURN_WAIT_MS, signal = childSignal().signal, onLoss }: LeaseTerms,
  ): Promise<StoreLease> {
    const lease = new StoreLease(store, id, subject, signal);
    const acquire = () => store.acquire(id, lease.#owner, LEASE_MS);
    const deadline = performance.now() + waitMs;
    while (!(await lease.#firstAnswer(acquire, signal))) {
      if (performance.now() >= deadline) throw busy(subject);
      await sleep(POLL_MS, signal);
    }
    const renew = () => {
      // A failed renewal does not mean that the lease is lost. If the store stays down, the next write fails.
      const renewal = acquire().then(
        (isHeld) => isHeld || onLoss?.(lease.#loss()),
        () => {},
      );
      lease.#renewals = Promise.all([lease.#renewals, renewal]).then(() => {});
    };
    lease.#heartbeat = setInterval(renew, LEASE_MS / 4).unref();
    return lease;
  }

  /** Adds a line, to be written with the next flush. */
  note(line: string): void {
    this.#unwritten.push(line);
  }

  /**
   * Writes the noted lines. Lines noted during a write go into the next one. After one write fails, every later flush
   * fails.
   * @param signal Stops the work that waits for this write. By default it is the signal of the lease's terms.
   */
  flush(signal = this.signal): Promise<void> {
    const writing = this.#writing.then(async () => {
      const lines = this.#unwritten;
      if (lines.length === 0) return;
      this.#unwritten = [];
      if (!(await stored(() => this.store.append(this.id, this.#owner, this.length, lines))))
        throw this.#loss();
      this.length += lines.length;
    });
    this.#writing = unlessStuck(writing, signal);
    return this.#writing;
  }

  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    await giveUp(this.store, this.id, this.#owner, this.#renewals);
  }

  /** Waits for the store's answer until the signal fires. A lease that is granted after that is given up. */
  async #firstAnswer(acquire: () => Promise<boolean>, signal: AbortSignal): Promise<boolean> {
    const asking = stored(acquire);
    try {
      return await abortable(signal, () => asking);
    } catch (error) {
      asking.then((isHeld) => (isHeld ? this.release() : undefined)).catch(() => {});
      throw error;
    }
  }

  #loss(): Halt {
    return new Halt("busy", `${this.subject} was taken over elsewhere, after this process had stalled.`);
  }
}

/** Fails if a write is still under way some time after the signal has fired. It may land later, as it may in a crash. */
function unlessStuck(writing: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    let cancel = () => {};
    const startClock = () => {
      const message =
        "The work was stopped, and the journal did not answer in time to record how far it got.";
      cancel = after(LAST_WRITE_MS, () => reject(new Halt("journal_error", message)));
    };
    if (signal.aborted) startClock();
    else signal.addEventListener("abort", startClock, { once: true });
    writing.then(resolve, reject).then(() => {
      signal.removeEventListener("abort", startClock);
      cancel();
    });
  });
}
