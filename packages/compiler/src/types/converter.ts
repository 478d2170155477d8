import type { JsonSchema, MethodWarning } from "@proviso/core";
import type { TS } from "../typescript.ts";
import type { DataClass } from "./data-class.ts";
import type { Formless, Unsupported } from "./unsupported.ts";

/** What the code for each kind of type needs of the builder that calls it. */
export interface Converter {
  readonly checker: TS.TypeChecker;
  /** A model has to supply all of an input, whereas it is shown only the data of an output. */
  readonly direction: "input" | "output";
  /** An output is to have the fields that are shown only on request, such as getters. */
  readonly withOnRequest: boolean;
  /** An output has such fields. */
  hasMoreOnRequest: boolean;
  /** The schema of `type` less `undefined`. `node` is the type as written, where that is known. */
  convert(type: TS.Type, node?: TS.TypeNode): JsonSchema;
  /** The type that a node stands for here, where it may name a type parameter. */
  typeAt(node: TS.TypeNode): TS.Type;
  /**
   * The schema of a part that can be done without, or nothing if JSON cannot carry it.
   * @param label How to tell the author of it, unless its `declaration` is a library's.
   */
  optional(
    convert: () => JsonSchema,
    label: string | undefined,
    declaration?: TS.Node,
  ): JsonSchema | undefined;
  warn(warning: MethodWarning): void;
  /** Notes a class that the schema marks, and gives its key. */
  register(symbol: TS.Symbol, dataClass: DataClass): string;
  /** The error for a type that JSON cannot carry. */
  noJsonForm(type: TS.Type): Formless;
  /** The schema of a part of an output whose JSON cannot be foreseen. What is around it is still checked. */
  opaque(reason: Unsupported): JsonSchema;
}

/** An object type's members, sorted by kind. */
export interface Members {
  type: TS.Type;
  /** Its class, if it is an instance of one. */
  owner: TS.Symbol | undefined;
  all: TS.Symbol[];
  /** The public fields, in the order written. In an input they include functions that a model would have to supply. */
  data: TS.Symbol[];
  code: TS.Symbol[];
  getters: TS.Symbol[];
  schemaOf(member: TS.Symbol): JsonSchema;
}

/** One property of an object schema. */
export interface Field {
  name: string;
  schema: JsonSchema;
  isOptional: boolean;
}
