import { closedSchemas } from "@proviso/provider";

/** A schema in the subset that structured output takes, or undefined if it may not fit. */
export const toOutputSchema = closedSchemas({
  formats: "date-time time date duration email hostname uri ipv4 ipv6 uuid".split(" "),
  maxDepth: 12,
  // The documented limits are 24 and 16, but schemas of just that size have been refused as too complex.
  maxOptionals: 12,
  maxUnions: 8,
});
