import { ABOUT, TOOLS } from "./worker/catalogue.ts";

/**
 * The source of the catalogue's tools as a decorated class. Its contracts count themselves, to show that they ran.
 * @param takesUser Each method takes a bound user first, and its precondition holds that to the caller.
 */
export function serviceSource(takesUser = false): string {
  const [user, typedUser, isCaller] = takesUser
    ? ["user, ", "user: User, ", " && user.id === (caller() as User).id"]
    : ["", "", ""];
  const methods = TOOLS.map(
    ({ name, description, effect }) => `
  /**
   * ${description}
   * @param customer ${ABOUT.customer}
   * @param page ${ABOUT.page}
   * @param filter ${ABOUT.filter}
   */
  @tool({ effect: "${effect}" })
  @requires(function (${user}_customer, page) { this.checks++; return page >= 1${isCaller}; }, "Pages start at 1.")
  @ensures(function ({ total }) { this.checks++; return total >= 0; }, "The total is negative.")
  ${name}(${typedUser}customer: string, page: number, filter: Query["filter"]): Page {
    return this.endpoint.call("${name}", { customer, page, filter });
  }`,
  );
  return `import { caller, ensures, requires, tool } from "proviso";
import type { Page, Query, User } from "./catalogue.ts";
import type { Endpoint } from "./endpoint.ts";

export class Service {
  checks = 0;
  constructor(private readonly endpoint: Endpoint) {}
${methods.join("\n")}
}
`;
}
