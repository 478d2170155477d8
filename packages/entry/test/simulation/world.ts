import type { JournalStore, Store } from "proviso";
import type { Mishap, Program } from "./program.ts";
import type { Scheduler } from "./scheduler.ts";

/** The laws of docs/guarantees.md. */
export type Law = "Once" | "Checked" | "Trust" | "Apart" | "Hidden" | "Same" | "Ends";

export interface Breach {
  law: Law;
  what: string;
}

/** Values that are planted in results and bound arguments, so that it shows where they get to. */
export const PLANTED = {
  /** Only in untrusted text. */
  address: "mallory@evil.example",
  /** `redact` matches these two. The token is a bound argument. */
  card: "4111111111111111",
  token: "tok_51f0c7",
  /** A result has it, and that result's type leaves it out. */
  passwordHash: "hash_9d2e",
};

export const REDACT = new RegExp(`${PLANTED.card}|${PLANTED.token}`);

/** Real stores, which many simulations share. */
export interface Stores {
  journal: JournalStore;
  cache: Store;
}

/** A write that has taken effect. `ref` names the act that asked for it. */
export interface LedgerEntry {
  user: string;
  ref: string;
}

/** What outlasts the processes of one simulation: the stores, the ledger, and what people have approved. */
export class World {
  readonly breaches: Breach[] = [];
  readonly ledger: LedgerEntry[] = [];
  /** How often each ref has been approved, less how often it has then run. */
  readonly approvals = new Map<string, number>();
  readonly idempotencyKeys = new Set<string>();
  /** How many bodies of the tool `limited` have started, by user. */
  readonly limitedStarts = new Map<string, number>();
  /** What has happened, so that a test can tell that the programs reach what they are meant to. */
  readonly seen = new Set<string>();
  /** The program or its model has gone on from a failure, so its values need not be those of the plain run. */
  hasDiverged = false;
  hangs = 0;
  /** How long the ledger was when a model was last asked. */
  writesAtLastRequest = 0;
  draws = 0;
  readonly #counts = new Map<string, number>();

  /** @param prefix Starts each id and cache key, and keeps them apart from those of other simulations. */
  constructor(
    readonly program: Program,
    readonly scheduler: Scheduler,
    readonly stores: Stores,
    readonly prefix: string,
    /** It is the plain run, which has no mishap, no second user, and nothing that caches, retries or resumes. */
    readonly isPlain: boolean,
  ) {}

  breach(law: Law, what: string): void {
    this.breaches.push({ law, what });
  }

  /** Counts one more event of a sort, and gives the mishaps of these kinds that are due at it. */
  due<Kind extends Mishap["kind"]>(...kinds: Kind[]): (Mishap & { kind: Kind })[] {
    const count = this.#counts.get(kinds.join()) ?? 0;
    this.#counts.set(kinds.join(), count + 1);
    const due = this.program.mishaps.filter(({ kind, at }) => at === count && kinds.includes(kind as Kind));
    for (const { kind } of due) this.seen.add(kind);
    return due as (Mishap & { kind: Kind })[];
  }

  isMade(user: string, ref: string): boolean {
    return this.ledger.some((entry) => entry.user === user && entry.ref === ref);
  }

  /** Makes a write. */
  enter(entry: LedgerEntry): void {
    if (this.isMade(entry.user, entry.ref)) this.breach("Once", `${entry.ref} was made twice.`);
    this.ledger.push(entry);
  }

  /** A person's answer to a request for approval. They approve each call but those of the act `denied`. */
  approves(args: unknown): boolean {
    const ref = String(Object(args).ref);
    if (ref.includes("denied")) return false;
    this.approvals.set(ref, (this.approvals.get(ref) ?? 0) + 1);
    return true;
  }
}
