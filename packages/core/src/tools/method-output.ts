import { Derived } from "../base/derived.ts";
import type { ToolOptions } from "../contracts/tool-options.ts";
import { compact } from "../schema/definitions.ts";
import { type ExtractedMethod, UNTRUSTED } from "../schema/extraction.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { narrow } from "../schema/narrow.ts";
import { ResultShape } from "../schema/result-shape.ts";
import { shapeFor } from "../schema/schema.ts";
import { StandardShape } from "../schema/standard-shape.ts";

const ANYTHING: JsonSchema = {};

const shapes = new Derived<ResultShape>();

/** What a tool's result is held to: its explicit `output` or else its return type, as `show` and `partial` change it. */
export function resultShapeOf(
  origin: string,
  { output, show, partial }: Pick<ToolOptions, "output" | "show" | "partial">,
  signature?: ExtractedMethod,
): ResultShape | undefined {
  const explicit = output && shapeFor(origin, output);
  const declared = explicit?.marked ?? (show ? signature?.fullOutput : undefined) ?? signature?.output;
  if (!declared && !show) return undefined;
  const schema = declared ?? ANYTHING;
  const rules = { isPartial: partial, isNullable: !explicit && signature?.outputNullable };
  // Its own library would refuse a partial result, so then its JSON Schema has to do.
  const library = explicit instanceof StandardShape && !partial ? explicit : undefined;

  // Methods that share a result's schema share its shape, and so do the instances of a service.
  return shapes.of(schema, JSON.stringify([show, rules]), () => {
    const shown = show ? narrow(schema, show, origin) : schema;
    return new ResultShape(
      explicit ? shown : compact(shown),
      rules,
      library && { library, isNarrowed: !!show },
      show && resultShapeOf(origin, { output, partial }, signature),
    );
  });
}

/**
 * The marks that a method's types have and its result's schema lacks, since that is explicit, or an override's.
 * @param signatures From the base class down.
 */
export function marksBeside(
  { output }: Pick<ToolOptions, "output">,
  signatures: readonly (ExtractedMethod | undefined)[],
): JsonSchema | undefined {
  if (signatures.some((each) => each?.outputUntrusted)) return { [UNTRUSTED]: true };
  return (output ? signatures : signatures.slice(0, -1))
    .map((each) => each?.fullOutput ?? each?.output)
    .findLast((schema) => schema && JSON.stringify(schema).includes(UNTRUSTED));
}
