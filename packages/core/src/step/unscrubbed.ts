import { misconfigured } from "../base/errors.ts";
import { type Scrub, scrubJson } from "../redaction/redact.ts";
import { type JsonSchema, mapSchema } from "../schema/json-schema.ts";

/**
 * Throws if a schema offers a choice that redaction would hide. Scrubbed, it would be another choice, so it could only
 * be sent as it is.
 */
export function checkChoices(schema: JsonSchema, scrub: Scrub, where: string): void {
  mapSchema(schema, (node) => {
    const choices = [node.enum, node.const, node.default];
    if (JSON.stringify(scrubJson(choices, scrub)) === JSON.stringify(choices)) return node;
    throw misconfigured(
      `A choice in ${where} matches redact, and would reach the provider as it is. Offer ids or labels in its place.`,
    );
  });
}
