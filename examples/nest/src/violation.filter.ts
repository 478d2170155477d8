import { type ArgumentsHost, Catch, UnprocessableEntityException } from "@nestjs/common";
import { BaseExceptionFilter } from "@nestjs/core";
import { ContractViolation, ToolError } from "proviso";

/** A broken precondition is the caller's mistake. A broken postcondition is ours, and stays a 500. */
@Catch(ContractViolation)
export class ViolationFilter extends BaseExceptionFilter {
  override catch(violation: ContractViolation, host: ArgumentsHost): void {
    // A predicate that threw, as with a NotFoundException, is answered as if the body had.
    if (violation.cause && !(violation.cause instanceof ToolError)) super.catch(violation.cause, host);
    else if (violation.kind === "require")
      super.catch(new UnprocessableEntityException(violation.message), host);
    else super.catch(violation, host);
  }
}
