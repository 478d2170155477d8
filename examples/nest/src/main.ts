import { ClassSerializerInterceptor, Module, ValidationPipe } from "@nestjs/common";
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE, NestFactory } from "@nestjs/core";
import { DataSource } from "typeorm";
import { AssistantController } from "./assistant.controller.js";
import { AuthGuard } from "./auth.guard.js";
import { openDatabase } from "./database.js";
import { OrdersController } from "./orders.controller.js";
import { OrdersService } from "./orders.service.js";
import { ViolationFilter } from "./violation.filter.js";

@Module({
  controllers: [OrdersController, AssistantController],
  providers: [
    OrdersService,
    { provide: DataSource, useFactory: openDatabase },
    { provide: APP_GUARD, useClass: AuthGuard },
    { provide: APP_PIPE, useValue: new ValidationPipe({ transform: true, whitelist: true }) },
    { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
    { provide: APP_FILTER, useClass: ViolationFilter },
  ],
})
class ShopModule {}

const app = await NestFactory.create(ShopModule, { logger: ["error", "warn"] });
await app.listen(process.env.PORT ?? 3000, "127.0.0.1");
console.log(`Listening on ${await app.getUrl()}`);
