import { checkOption, checkOptions, is } from "../base/options.ts";
import { ToolError } from "../base/tool-error.ts";
import { listFaults } from "../schema/faults.ts";
import { parseJson } from "../schema/json-text.ts";
import { type Infer, isSchema, type Schema, shapeOf } from "../schema/schema.ts";
import { DEFAULT_LIMITS } from "../settings/limits.ts";
import { oversize } from "./argument-size.ts";

/**
 * Reads JSON from outside against a schema, with no repair. Throws a `ToolError` that quotes none of its values.
 * @param options `maxBytes` defaults to 1 MB.
 * @example const rate = await parseStrictly(await response.text(), schemaOf<Rate>());
 */
export async function parseStrictly<S extends Schema>(
  text: string,
  schema: S,
  options: { maxBytes?: number } = {},
): Promise<Infer<S>> {
  checkOption("parseStrictly", "the text", text, ["text", (value) => typeof value === "string"]);
  checkOption("parseStrictly", "the schema", schema, isSchema);
  checkOptions("parseStrictly", options, { maxBytes: is.count });
  const { maxBytes = 1024 * 1024 } = options;
  if (Buffer.byteLength(text) > maxBytes) throw new ToolError(`The data is over ${maxBytes} bytes.`);
  const json = parseJson(text.replace(/^\uFEFF/, ""));
  if (json === undefined) throw new ToolError("The data is not JSON.");
  if (oversize(json, { ...DEFAULT_LIMITS, maxArgumentBytes: Number.POSITIVE_INFINITY }))
    throw new ToolError(`The data nests more than ${DEFAULT_LIMITS.maxArgumentDepth} levels deep.`);
  const parsed = await shapeOf(schema).parse(json, { isStrict: true });
  if (!parsed.faults) return parsed.value as Infer<S>;
  throw new ToolError(
    `The data does not fit its schema:\n${listFaults(parsed.faults.map(({ path, expected }) => ({ path, expected })))}`,
  );
}
