import type { z as Zod } from "zod";

/** What every tool takes. */
export interface Query {
  customer: string;
  page: number;
  filter: { status: "open" | "paid" | "sent"; tags?: string[] };
}

/** What every tool gives. */
export interface Page {
  receipt: string;
  total: number;
  lines: { sku: string; quantity: number }[];
}

/** Whose request a server is answering. */
export interface User {
  id: string;
  tenant: string;
  roles: string[];
}

/** The 20 tools that every contender offers. */
export const TOOLS = ["Order", "Invoice", "Parcel", "Refund", "Ticket"].flatMap((thing) =>
  ["list", "search", "flag", "archive"].map((verb, index) => ({
    name: `${verb}${thing}s`,
    description: `Use this to ${verb} one page of the ${thing.toLowerCase()}s of a customer.`,
    effect: index < 2 ? "read" : "write",
  })),
);

/** The description of each parameter. */
export const ABOUT = {
  customer: "The number of the customer.",
  page: "The page, counted from 1.",
  filter: "Which records to take.",
};

/** `Query` for the bare loop. */
export const JSON_SCHEMA = {
  type: "object" as const,
  properties: {
    customer: { type: "string", description: ABOUT.customer },
    page: { type: "number", description: ABOUT.page },
    filter: {
      type: "object",
      description: ABOUT.filter,
      properties: {
        status: { type: "string", enum: ["open", "paid", "sent"] },
        tags: { type: "array", items: { type: "string" } },
      },
      required: ["status"],
      additionalProperties: false,
    },
  },
  required: ["customer", "page", "filter"],
  additionalProperties: false,
};

/** `Query` for the peers, each of which brings its own copy of Zod. */
export function zodSchema(z: typeof Zod) {
  return z.object({
    customer: z.string().describe(ABOUT.customer),
    page: z.number().describe(ABOUT.page),
    filter: z
      .object({ status: z.enum(["open", "paid", "sent"]), tags: z.array(z.string()).optional() })
      .describe(ABOUT.filter),
  });
}
