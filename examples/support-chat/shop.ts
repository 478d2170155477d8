import { appendFileSync } from "node:fs";
import { called, require, tool } from "proviso";
import type { User } from "./users.ts";

const OWNERS: Record<string, string> = { "A-1": "customer-a", "A-2": "customer-a", "B-1": "customer-b" };

export class Shop {
  /** Check the postcode that the customer gives against their account. */
  @tool({ effect: "read", bound: ["user"], maxCalls: 5 })
  verify(user: User, postcode: string): { verified: boolean } {
    return { verified: postcode === user.postcode };
  }

  /**
   * Refund part of one of the customer's orders.
   * @param cents The amount to return. @integer @minimum 1
   */
  @tool({ effect: "write", bound: ["user"], maxCalls: 3, approval: (_user, _order, cents) => cents > 5000 })
  @require(called("verify", { result: ({ verified }) => verified }), "Verify the customer first.")
  @require((user, order) => OWNERS[order] === user.id || `The customer has no order ${order}.`)
  refund(user: User, order: string, cents: number): { order: string; cents: number } {
    appendFileSync("refunds.log", `${user.id} ${order} ${cents}\n`);
    return { order, cents };
  }
}
