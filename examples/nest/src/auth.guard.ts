import {
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  UnauthorizedException,
} from "@nestjs/common";
import { DataSource } from "typeorm";
import { User } from "./entities.js";

/** Finds the user whose key the request bears. Guards do not run on a tool call, so the controller binds that user. */
@Injectable()
export class AuthGuard implements CanActivate {
  constructor(private readonly database: DataSource) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest();
    const apiKey = /^Bearer (.+)$/.exec(request.headers.authorization ?? "")?.[1];
    request.user = apiKey && (await this.database.manager.findOneBy(User, { apiKey }));
    if (!request.user) throw new UnauthorizedException();
    return true;
  }
}

export const CurrentUser = createParamDecorator(
  (_data, context): User => context.switchToHttp().getRequest().user,
);
