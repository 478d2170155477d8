/** A paid order. Amounts are in cents. */
export interface Order {
  id: string;
  customer: string;
  item: string;
  paidCents: number;
  refundedCents: number;
}

/** A fresh copy of the shop's orders. */
export function sampleOrders(): Order[] {
  return [
    { id: "A-1041", customer: "omar@example.com", item: "Linen apron", paidCents: 2600, refundedCents: 0 },
    { id: "A-1042", customer: "dana@example.com", item: "Teapot", paidCents: 4800, refundedCents: 1200 },
    { id: "A-1043", customer: "mei@example.com", item: "Bread knife", paidCents: 3150, refundedCents: 0 },
  ];
}

/** Dana forgets that part of her order has been refunded already. */
export const email = "My teapot (order A-1042) arrived cracked. Please refund the $48.00 I paid. Dana";
