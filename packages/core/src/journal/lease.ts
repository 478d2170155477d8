import { hostname } from "node:os";
import { sleep } from "../base/abort.ts";
import { Halt, messageOf } from "../base/errors.ts";
import { type JournalStore, openJournalFile } from "../settings/journal-store.ts";
import { type Entry, type EntryBody, parseEntries } from "./entries.ts";

const DEFAULT_JOURNAL = ".proviso/journal.sqlite";
const LEASE_MS = 4000;
const POLL_MS = 100;

export function openStore(store: string | JournalStore = DEFAULT_JOURNAL): JournalStore {
  return typeof store === "string" ? openJournalFile.get()(store) : store;
}

/** Does something with a store, whose failure must end the run. */
export async function stored<T>(operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (cause) {
    throw new Halt("journal_error", `The journal failed: ${messageOf(cause)}`, { cause });
  }
}

/** The sole right to add to one run's journal. It lapses a few seconds after its process dies. */
export class Lease {
  entries: Entry[] = [];
  readonly #owner = `${hostname()} ${process.pid} ${crypto.randomUUID()}`;
  readonly #takenAt = performance.now();
  #unwritten: string[] = [];
  #length = 0;
  #writing: Promise<void> = Promise.resolve();
  #heartbeat: NodeJS.Timeout | undefined;

  private constructor(
    private readonly store: JournalStore,
    private readonly id: string,
  ) {}

  /** Waits for as long as a dead owner's lease could last, then reads the journal. */
  static async take(
    store: JournalStore,
    id: string,
    signal: AbortSignal,
    onLoss = (_error: Halt) => {},
  ): Promise<Lease> {
    const lease = new Lease(store, id);
    const acquire = () => store.acquire(id, lease.#owner, LEASE_MS);
    const deadline = performance.now() + LEASE_MS + 1000;
    while (!(await stored(acquire))) {
      if (performance.now() > deadline)
        throw new Halt("busy", `Run "${id}" is being advanced elsewhere. Try again when it has stopped.`);
      await sleep(POLL_MS, signal);
    }
    // A renewal that fails is not yet a loss. If the store stays down, the next write says so.
    const renew = () =>
      acquire().then(
        (isHeld) => isHeld || onLoss(lease.#loss()),
        () => {},
      );
    lease.#heartbeat = setInterval(renew, LEASE_MS / 4).unref();
    try {
      const lines = await stored(() => store.read(id));
      lease.#length = lines.length;
      lease.entries = parseEntries(id, lines);
      return lease;
    } catch (error) {
      await lease.release();
      throw error;
    }
  }

  /** How long the run had been going before. */
  get elapsedBefore(): number {
    return this.entries.at(-1)?.elapsed ?? 0;
  }

  /** Adds an entry, to be written with the next flush. */
  note(body: EntryBody, isRunning = true): void {
    const elapsed = this.elapsedBefore + (isRunning ? Math.round(performance.now() - this.#takenAt) : 0);
    this.#unwritten.push(JSON.stringify({ ...body, time: Date.now(), elapsed }));
  }

  /** Writes all that has been noted. Entries noted meanwhile share the next write. After one failure, all fail. */
  flush(): Promise<void> {
    this.#writing = this.#writing.then(async () => {
      const lines = this.#unwritten;
      if (lines.length === 0) return;
      this.#unwritten = [];
      if (!(await stored(() => this.store.append(this.id, this.#owner, this.#length, lines))))
        throw this.#loss();
      this.#length += lines.length;
    });
    return this.#writing;
  }

  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    // One that cannot be given up lapses.
    await this.store.release(this.id, this.#owner).catch(() => {});
  }

  #loss(): Halt {
    return new Halt("busy", `Run "${this.id}" was taken over elsewhere, after this process had stalled.`);
  }
}
