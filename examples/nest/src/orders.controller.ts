import { Body, Controller, Get, Param, Post } from "@nestjs/common";
import { CurrentUser } from "./auth.guard.js";
import { User } from "./entities.js";
import { OrdersService } from "./orders.service.js";
import { RefundDto } from "./refund.dto.js";

@Controller("orders")
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}

  @Get(":id")
  find(@CurrentUser() user: User, @Param("id") id: string) {
    return this.orders.find(user, id);
  }

  @Post(":id/refunds")
  refund(@CurrentUser() user: User, @Param("id") id: string, @Body() refund: RefundDto) {
    return this.orders.refund(user, id, refund);
  }
}
