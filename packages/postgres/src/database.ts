import { setTimeout as sleep } from "node:timers/promises";
import { abortable, after, messageOf, misconfigured } from "@proviso/core";
import { type OpenPool, openPool, type PostgresPool } from "./pool.ts";
import { withSpareConnection } from "./spare-connection.ts";

/** A conflict with another transaction, which a database set to a stricter isolation level reports. */
const CONFLICT = /^(40001|40P01)$/;
/** A connection that broke or was refused, a server that is restarting or full, or a primary that has been demoted. */
const OUTAGE = /^(08...|57P0[123]|53300|25006|ECONN(RESET|REFUSED)|EPIPE|ETIMEDOUT|EHOSTUNREACH|EAI_AGAIN)$/;
/** pg gives these no code. */
const BROKEN = /^Connection terminated|is not queryable$/;
const LONGEST_PAUSE_MS = 1000;
const IF_EXHAUSTED =
  " If your own code holds all of the pool's connections, give postgresJournal a URL, so that it opens its own.";

/** Sends statements one at a time, with nothing left on the session, so that a transaction pooler may sit between. */
export class Database {
  #opened: Promise<OpenPool> | undefined;
  #hasAnswered = false;
  #isClosed = false;

  constructor(
    private readonly source: PostgresPool | string,
    private readonly timeoutMs: number,
  ) {}

  /** A statement whose answer is lost is sent again until the timeout, so each must be harmless to repeat. */
  async query<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    const pool = await this.#pool();
    const deadline = new AbortController();
    const stopClock = after(this.timeoutMs, () => deadline.abort());
    let fault: unknown;
    try {
      for (let attempt = 0; ; attempt++) {
        try {
          const { rows } = await abortable(deadline.signal, () => pool.query(text, values));
          this.#hasAnswered = true;
          return rows as Row[];
        } catch (error) {
          if (deadline.signal.aborted) {
            const why = fault
              ? `: ${messageOf(fault)}`
              : `.${typeof this.source === "string" ? "" : IF_EXHAUSTED}`;
            throw new Error(`Postgres did not answer within ${this.timeoutMs} ms${why}`, { cause: fault });
          }
          if (!this.#mayPass(error))
            throw new Error(`Postgres failed: ${messageOf(error)}`, { cause: error });
          fault = error;
          const pause = Math.random() * Math.min(5 * 2 ** attempt, LONGEST_PAUSE_MS);
          await sleep(pause, undefined, { signal: deadline.signal }).catch(() => {});
        }
      }
    } finally {
      stopClock();
    }
  }

  /** The application's pool is left open. */
  async close(): Promise<void> {
    const opened = this.#opened;
    this.#isClosed = true;
    this.#opened = undefined;
    await opened?.then(
      (pool) => pool.end(),
      () => {},
    );
  }

  #pool(): Promise<PostgresPool> {
    if (this.#isClosed) throw misconfigured("This Postgres journal has been closed.");
    const { source, timeoutMs } = this;
    this.#opened ??=
      typeof source === "string"
        ? openPool(source, timeoutMs)
        : Promise.resolve(withSpareConnection(source, timeoutMs));
    return this.#opened;
  }

  /** Before the first answer, a wrong address is likelier than an outage. */
  #mayPass(error: unknown): boolean {
    const code = codeOf(error);
    if (CONFLICT.test(code)) return true;
    return this.#hasAnswered && (OUTAGE.test(code) || BROKEN.test(messageOf(error)));
  }
}

/** Postgres's code for a failure, such as `42501`, or the system's. */
export function codeOf(error: unknown): string {
  return String(Object(error).code);
}
