import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { require, tool } from "proviso";

export const TABLES = `
  CREATE TABLE accounts (id int PRIMARY KEY, balance int NOT NULL);
  CREATE TABLE refunds (account int NOT NULL, cents int NOT NULL, checked timestamptz NOT NULL, paid timestamptz NOT NULL)`;

/** A service with the usual race: it reads a balance, waits for a bank, and then writes. */
export class Accounts {
  /** When each account's balance was last read, by the database's clock. */
  readonly #checkedAt = new Map<number, string>();

  constructor(private readonly pool: pg.Pool) {}

  /** Refund from an account. */
  @tool({ effect: "write", lock: (account) => `account:${account}` })
  @require(async function (account, cents) {
    return cents <= (await this.balance(account)) || "Too little is left.";
  })
  async refund(account: number, cents: number): Promise<void> {
    await sleep(10);
    await this.pool.query(
      `WITH paid AS (UPDATE accounts SET balance = balance - $2 WHERE id = $1)
       INSERT INTO refunds VALUES ($1, $2, $3, clock_timestamp())`,
      [account, cents, this.#checkedAt.get(account)],
    );
  }

  /** Keeps an account's lock until its process is killed. */
  @tool({ effect: "write", lock: (account) => `account:${account}` })
  async hang(account: number): Promise<void> {
    process.send?.({ holds: account });
    await new Promise(() => {});
  }

  async balance(account: number): Promise<number> {
    const sql = "SELECT balance, clock_timestamp()::text AS now FROM accounts WHERE id = $1";
    const [row] = (await this.pool.query(sql, [account])).rows;
    this.#checkedAt.set(account, row.now);
    return row.balance;
  }
}
