import { BadRequestException, Body, Controller, Get, Post } from "@nestjs/common";
import { resolve, schemaOf, step, toolset } from "proviso";
import { CurrentUser } from "./auth.guard.js";
import { User } from "./entities.js";
import { model } from "./model.js";
import { OrdersService } from "./orders.service.js";

@Controller("assistant")
export class AssistantController {
  constructor(private readonly orders: OrdersService) {}

  @Get("tools")
  tools() {
    return toolset(this.orders).specs();
  }

  @Post()
  settle(@CurrentUser() user: User, @Body("message") message: unknown) {
    if (typeof message !== "string") throw new BadRequestException("message must be text.");
    const settle = step("Settle the customer's request, as far as the tools allow.", {
      context: message,
      tools: [this.orders],
      schema: schemaOf<{ reply: string }>(),
    });
    return resolve(settle, { model, caller: { id: user.id }, bind: { user } });
  }
}
