import { cache, pipe, retry, schemaOf, step } from "proviso";
import type { Orders } from "./orders.ts";

/** What a customer wants. */
export interface Ticket {
  intent: "refund" | "other";
  orderId?: string;
}

/** How a ticket ended. */
export interface Outcome {
  status: "refunded" | "escalated";
  refundedCents: number;
  /** One or two sentences for the customer. */
  reply: string;
}

/** From an email to an outcome. Reading the email is cached, and settling it is not, since that moves money. */
export function supportDesk(orders: Orders) {
  const triage = step("Sort out what the customer wants.", { label: "triage", schema: schemaOf<Ticket>() });
  const settle = step("Settle the ticket: refund the order as fully as you can, or else escalate.", {
    label: "settle",
    schema: schemaOf<Outcome>(),
    tools: [orders],
  });
  return pipe(cache(triage, { ttl: "1d" }), retry(settle));
}
