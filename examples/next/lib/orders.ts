import { called, require, ToolError, tool } from "proviso";

interface Order {
  id: string;
  /** What can still be refunded, in cents. */
  balance: number;
}

export class Orders {
  /** Stands in for a database. */
  readonly #orders: Order[] = [{ id: "A-1", balance: 9000 }];

  /** Look up an order by its number. */
  @tool({ effect: "read" })
  find(id: string): Order {
    const order = this.#orders.find((each) => each.id === id);
    if (!order) throw new ToolError(`There is no order ${id}.`);
    return order;
  }

  /**
   * Refund part of an order.
   * @param cents The amount to return. @integer @minimum 1
   */
  @tool({ effect: "write", approval: (_id, cents) => cents > 2000 })
  @require(called("find", { same: ["id"] }), "Look the order up first.")
  @require(function (id, cents) {
    const { balance } = this.find(id);
    return cents <= balance || `Only ${balance} cents are left to refund.`;
  })
  refund(id: string, cents: number): Order {
    const order = this.find(id);
    order.balance -= cents;
    return order;
  }
}
