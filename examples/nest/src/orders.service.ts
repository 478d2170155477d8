import { Injectable, NotFoundException } from "@nestjs/common";
import { requires, tool } from "proviso";
import { DataSource } from "typeorm";
import { Order, User } from "./entities.js";
import { RefundDto } from "./refund.dto.js";

@Injectable()
export class OrdersService {
  constructor(private readonly database: DataSource) {}

  /** List the customer's orders. */
  @tool({ effect: "read", bound: ["user"] })
  list(user: User): Promise<Order[]> {
    return this.database.manager.findBy(Order, { customer: { id: user.id } });
  }

  /** Look up one of the customer's orders by its number. */
  @tool({ effect: "read", bound: ["user"] })
  async find(user: User, id: string): Promise<Order> {
    const where = { id, customer: { id: user.id } };
    const order = await this.database.manager.findOne(Order, { where, relations: { customer: true } });
    if (!order) throw new NotFoundException(`There is no order ${id}.`);
    return order;
  }

  /** Refund part or all of an order. */
  @tool({ effect: "write", bound: ["user"], lock: (_user, id) => `order:${id}` })
  @requires(async function (user, id, { cents }) {
    // An order that is not the user's is left to the body, which answers with a 404.
    const order = (await this.list(user)).find((each) => each.id === id);
    return !order || cents <= order.balance || `Only ${order.balance} cents are left to refund.`;
  })
  async refund(user: User, id: string, refund: RefundDto): Promise<Order> {
    const order = await this.find(user, id);
    order.balance -= refund.cents;
    return this.database.manager.save(order);
  }
}
