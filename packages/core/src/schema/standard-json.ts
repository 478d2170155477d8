import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { messageOf, misconfigured } from "../base/errors.ts";
import { REVIVE } from "./extraction.ts";
import { placeOf } from "./faults.ts";
import type { JsonSchema } from "./json-schema.ts";

export type Standard = StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>;

export const TARGET = "draft-2020-12";

/** How a date and a bigint travel, which JSON Schema has no type for. They are revived before the library sees them. */
const STAND_INS: Record<string, JsonSchema | undefined> = {
  date: { type: "string", format: "date-time", [REVIVE]: "Date" },
  bigint: { type: "string", pattern: "^-?\\d+$", [REVIVE]: "bigint" },
};
const ZOD_WITHOUT_JSON = new Set("symbol undefined void nan custom function transform map set".split(" "));

interface ZodNode {
  zodSchema: { _zod: { def: { type: string } } };
  jsonSchema: JsonSchema;
  path?: (string | number)[];
}

/** The options with which each library writes the stand-ins. */
const LIBRARY_OPTIONS: Record<string, Record<string, unknown> | undefined> = {
  zod: {
    unrepresentable: "any",
    override({ zodSchema, jsonSchema, path = [] }: ZodNode) {
      const { type } = zodSchema._zod.def;
      if (ZOD_WITHOUT_JSON.has(type)) throw new Error(`${placeOf(fieldsIn(path)) || "it"} is a z.${type}()`);
      Object.assign(jsonSchema, STAND_INS[type]);
    },
  },
  valibot: {
    overrideSchema: ({
      valibotSchema,
      jsonSchema,
    }: {
      valibotSchema: { type: string };
      jsonSchema: object;
    }) => STAND_INS[valibotSchema.type] && { ...jsonSchema, ...STAND_INS[valibotSchema.type] },
  },
  arktype: { fallback: { date: ({ base }: { base: object }) => ({ ...base, ...STAND_INS.date }) } },
};

/** The JSON Schema of what a Standard Schema takes. Throws if it has none. */
export function inputSchemaOf({ jsonSchema, vendor }: Standard): JsonSchema {
  if (!jsonSchema) {
    throw misconfigured(
      `This ${vendor} schema cannot describe itself as JSON Schema. Use zod 4.2 or later, or wrap a valibot schema in toStandardJsonSchema().`,
    );
  }
  const libraryOptions = LIBRARY_OPTIONS[vendor];
  try {
    // Unasked, arktype writes a date as a value of any type. The others throw.
    return jsonSchema.input({ target: TARGET, ...(vendor === "arktype" && { libraryOptions }) });
  } catch {
    try {
      return jsonSchema.input({ target: TARGET, libraryOptions });
    } catch (error) {
      throw misconfigured(`This ${vendor} schema has no JSON form: ${messageOf(error)}`, error);
    }
  }
}

/** The property names in a path through a JSON Schema. */
function fieldsIn(path: readonly (string | number)[]): string[] {
  return path.filter((_key, at) => path[at - 1] === "properties").map(String);
}
