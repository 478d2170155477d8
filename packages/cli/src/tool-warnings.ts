import { isRecord, type JsonSchema, type ToolSpec } from "@proviso/core";
import { nearTexts } from "./near-texts.ts";

const MAX_OPTIONAL = 5;
/** How many tools one tool is said to resemble, in name and in description. */
const MAX_ALIKE = 3;
const TYPING_KEYWORDS = ["type", "enum", "const", "anyOf", "oneOf", "allOf", "$ref"];

/** What is likely to make a model misuse each of the tools offered together, in their order. */
export function warningsFor(specs: readonly ToolSpec[]): string[][] {
  const purposes = specs.map((spec) => lettersOf(purposeOf(spec)));
  const nearName = nearTexts(specs.map(({ name }) => lettersOf(name)));
  const nearPurpose = nearTexts(purposes);
  return specs.map((spec, at) => {
    const length = purposes[at]?.length ?? 0;
    return [
      ...(purposeOf(spec) ? [] : ["It has no description. Write a doc comment that says when to use it."]),
      ...nearName(at, 1, MAX_ALIKE).map(
        (other) => `Its name is nearly that of ${specs[other]?.name}. Name each for what sets it apart.`,
      ),
      ...(length > 0 ? nearPurpose(at, Math.floor(length / 10), MAX_ALIKE) : []).map(
        (other) => `Its description is nearly that of ${specs[other]?.name}. Say when to use which.`,
      ),
      ...parameterWarnings(spec),
    ];
  });
}

function parameterWarnings(spec: ToolSpec): string[] {
  const warnings: string[] = [];
  const { properties = {}, required = [] } = spec.inputSchema;
  const optional = Object.keys(properties).filter((name) => !required.includes(name)).length;
  if (optional > MAX_OPTIONAL)
    warnings.push(`It has ${optional} optional parameters. Split it, or bind some.`);
  for (const [name, schema] of Object.entries(properties)) {
    if (isUntyped(schema))
      warnings.push(`The parameter ${name} is untyped, so the model must guess. Give it a type.`);
  }
  return warnings;
}

/** The description, less the list of preconditions that is added to it. */
function purposeOf({ description }: ToolSpec): string {
  return description.replace(/(^|\n\n)Preconditions:\n- .*$/s, "").trim();
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function isUntyped(schema: JsonSchema | boolean | undefined): boolean {
  if (!isRecord(schema)) return schema !== false;
  if (schema.type === "array" && !schema.prefixItems) return isUntyped(schema.items);
  return !TYPING_KEYWORDS.some((keyword) => keyword in schema);
}
