import { ensureChange, require, ToolError, tool } from "proviso";
import type { Order } from "./shop.ts";

/** Money returned to a customer. */
export interface Refund {
  orderId: string;
  cents: number;
}

/** An ordinary service class. Its types and doc comments are the tool specs. */
export class Orders {
  constructor(private readonly orders: Order[]) {}

  /** Look up what was bought, and for how much. */
  @tool({ effect: "read" })
  findOrder(id: string): Pick<Order, "id" | "item" | "paidCents"> {
    // The model sees only the declared properties, so the customer's address stays here.
    return this.get(id);
  }

  /**
   * Refund part or all of an order.
   * @param cents Amount to return, in cents.
   */
  @tool({ effect: "write", lock: (id) => `order:${id}` })
  @require((_id, cents) => Number.isInteger(cents) && cents > 0, "Refund a positive, whole number of cents.")
  @require(function (id, cents) {
    const left = this.refundable(id);
    return cents <= left || `Only ${left} cents of ${id} are left to refund. Refund that much or less.`;
  })
  @ensureChange(function (id, cents) {
    const before = this.refundable(id);
    return () => this.refundable(id) === before - cents;
  }, "A different amount was refunded.")
  async refund(id: string, cents: number): Promise<Refund> {
    this.get(id).refundedCents += cents;
    return { orderId: id, cents };
  }

  /** Not a tool, so the model cannot call it. */
  refundable(id: string): number {
    const { paidCents, refundedCents } = this.get(id);
    return paidCents - refundedCents;
  }

  private get(id: string): Order {
    const order = this.orders.find((candidate) => candidate.id === id);
    if (!order) throw new ToolError(`There is no order ${id}.`);
    return order;
  }
}
