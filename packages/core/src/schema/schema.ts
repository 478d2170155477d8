import type { StandardSchemaV1 } from "@standard-schema/spec";
import { misconfigured, ProvisoError } from "../base/errors.ts";
import type { Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { CallSite, ExtractedType } from "./extraction.ts";
import type { JsonSchema } from "./json-schema.ts";
import { normalise } from "./normalise.ts";
import { JsonShape, type Shape } from "./shape.ts";
import { StandardShape } from "./standard-shape.ts";
import { installedTypeReader } from "./type-reader.ts";

const READ = Symbol("read");

/** The schema of a TypeScript type, from {@link schemaOf}. */
export class TypeSchema<T> {
  /** Carries the type. It has no value at run time. */
  declare readonly "~type": T;
  readonly #extract: () => ExtractedType;

  /** @internal */
  constructor(extract: () => ExtractedType) {
    this.#extract = extract;
  }

  /** The JSON Schema that a model is shown. */
  toJSON(): JsonSchema {
    return shapeOf(this).json;
  }

  /** @internal */
  [READ](): Shape {
    const { schema, classes } = this.#extract();
    return new JsonShape(schema, classes);
  }
}

/** `schemaOf<T>()`, a Standard Schema such as zod's, or JSON Schema. */
export type Schema = TypeSchema<unknown> | StandardSchemaV1 | JsonSchema;

/** The type of the values that a schema gives. */
export type Infer<S> =
  S extends TypeSchema<infer T> ? T : S extends StandardSchemaV1 ? StandardSchemaV1.InferOutput<S> : unknown;

/**
 * The schema of the type `T`, read from the calling file when it is first needed.
 * @example step("Find the total.", { schema: schemaOf<{ cents: number }>() })
 */
export function schemaOf<T>(): TypeSchema<T>;
export function schemaOf<T>(built?: ExtractedType): TypeSchema<T> {
  if (built) return new TypeSchema(() => built);
  const site = callSite(schemaOf);
  return new TypeSchema(() => installedTypeReader.get().type(site));
}

/** Notes where `callee` was called from. */
export function callSite(callee: (...args: never[]) => unknown): CallSite {
  const site = {};
  Error.captureStackTrace(site, callee);
  return site;
}

function isStandard(value: unknown): value is StandardSchemaV1 {
  return Object(value) === value && "~standard" in (value as object);
}

export const isSchema: Rule = [
  "schemaOf<T>() with its parentheses, a Standard Schema or JSON Schema",
  (value) => isRecord(value) || isStandard(value),
];

const shapes = new WeakMap<Schema, Shape>();

/** The shape of a tool's `input` or `output`. An error in it names `origin`. */
export function shapeFor(origin: string, schema: Schema): Shape {
  try {
    return shapeOf(schema);
  } catch (error) {
    throw error instanceof ProvisoError ? misconfigured(`${origin}: ${error.message}`, error.cause) : error;
  }
}

export function shapeOf(schema: Schema): Shape {
  let shape = shapes.get(schema);
  if (!shape) {
    if (schema instanceof TypeSchema) shape = schema[READ]();
    else shape = isStandard(schema) ? new StandardShape(schema) : new JsonShape(normalise(schema));
    shapes.set(schema, shape);
  }
  return shape;
}
