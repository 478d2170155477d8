import type { JsonSchema } from "./json-schema.ts";

/**
 * The keyword that marks a subschema whose JSON stands for a richer value. Models never see it.
 *
 * | Value | JSON form |
 * |---|---|
 * | `"Date"`, `"URL"` | a string |
 * | `"bigint"` | a string of digits |
 * | `"Set"` | an array |
 * | `"Map"` | an object where keys are strings, and otherwise an array of `[key, value]` pairs |
 * | `"class:<key>"` | an object; `<key>` is a key of {@link Extracted.classes} |
 * | `"new:<key>"` | the same, for a class that is constructed, with no arguments, before it is filled in |
 * | `"validated:<key>"` | the same, for a class that class-transformer makes and class-validator checks |
 * | `"text:<key>"` | a string, which the class's constructor is given |
 * | `"lazy"` | in a result, a TypeORM relation that is a promise |
 */
export const REVIVE = "x-proviso";

/** Marks, with their names, the keywords that inform a model of rules that class-validator enforces. */
export const SHOWN_ONLY = "x-proviso-shown-only";

/** Marks an object of a result as an ORM's row, in which a query decides which fields are there. */
export const ROW = "x-proviso-row";

/** Marks a property of a result that only `show` reveals: a `"getter"`, or a field for a `"group"` of users. */
export const ON_REQUEST = "x-proviso-on-request";

/** The keys, among {@link Extracted.classes}, of the app's own functions that make and check a validated class. */
export const VALIDATION = { validate: "class-validator", plainToInstance: "class-transformer" } as const;

/** Something that the author of a tool should know. */
export interface MethodWarning {
  /** It ends with the fix. */
  text: string;
  /** The spec is wrong or unsafe, and not just costly or surprising. */
  unsafe?: boolean;
  /** The parameter that it is about. It does not hold once that is bound. */
  parameter?: string;
  /** It is about the return type, and does not hold once `output` or `show` says what is shown. */
  isOfResult?: boolean;
}

/** Any class, whatever its constructor takes. */
export type Class = abstract new (...args: never[]) => unknown;

/** What the compiler gives for a method or a type. Apart from `classes` it is plain JSON. */
export interface Extracted {
  /** Finds each data class that the schemas mention. Called when an instance is first needed. */
  classes?: Record<string, () => Class | Promise<Class>>;
}

/** The type argument of one `schemaOf<T>()`. */
export interface ExtractedType extends Extracted {
  schema: JsonSchema;
}

/** One method's signature. Each schema is self-contained, with its `$defs` at its root. */
export interface ExtractedMethod extends Extracted {
  description?: string;
  /** An object schema with a property for each parameter, or the parameter's own schema if `lone`. */
  input?: JsonSchema;
  /** Why there is no `input`, naming file, line, method and parameter. Thrown only if the input is needed. */
  inputError?: string;
  /** Where there is no `input` because of some parameters: why each has no schema, and the schema of the others. */
  parameterErrors?: Record<string, string>;
  partialInput?: JsonSchema;
  /** The names of the parameters' types, where those are named object types. */
  parameterTypes?: Record<string, string>;
  /** In order. A rest parameter's property is an array. */
  parameters: { name: string; rest?: true }[];
  /**
   * If a parameter has a default, the list of parameters as JavaScript, with named constants written out and `?` for
   * what takes running code: `(to, cents = 500, id = ?)`.
   */
  defaults?: string;
  /** The only parameter is of a plain object type, so its properties are the input's. */
  lone?: true;
  /** The return type, without `Promise` or `Call`. Absent for `any`, `unknown`, `void` and types with no JSON form. */
  output?: JsonSchema;
  /** `output` with the properties that are marked {@link ON_REQUEST}, if there are any. */
  fullOutput?: JsonSchema;
  /** The project has `strictNullChecks` off, so any part of the result may be `null` or `undefined`. */
  outputNullable?: true;
  /** Why a return type other than `any`, `unknown` and `void` has no `output`. */
  outputError?: string;
  /** All of the result is someone else's text: the method says so, or a part of a type that has no `output` does. */
  outputUntrusted?: true;
  /** The return type includes `undefined`. */
  outputOptional?: true;
  /** If the method returns a `Call<T>`, the schema of a model's answer of type `T`, or why there is none. */
  answer?: JsonSchema;
  answerError?: string;
  /** The method returns a promise or a `Call`. */
  async?: true;
  /** The parts of its types that JSON cannot carry, and that it can do without. */
  leftOut?: string[];
  warnings?: MethodWarning[];
}

/** Where a decorator or `schemaOf` was called. Reading `stack` is slow, so it is left until a schema is needed. */
export interface CallSite {
  /** A V8 stack trace whose first frame is the caller of the decorator or of `schemaOf`. */
  readonly stack?: string;
}

/** Reads types from what a build wrote, or else from source files. Failures are thrown, with the fix. */
export interface TypeReader {
  /** `owner` declares the method. `service` is the class in use, which may fill in the type parameters of `owner`. */
  method(
    site: CallSite,
    method: { owner: Class; service?: Class; name: string; static: boolean },
  ): ExtractedMethod;
  type(site: CallSite): ExtractedType;
}

/**
 * The static method through which a build gives a class's own signatures: a record of {@link ExtractedMethod},
 * keyed by method name, or by `static <name>`. A build passes `schemaOf` its {@link ExtractedType} as an argument.
 */
export const SIGNATURES = Symbol.for("proviso.signatures.v1");

/** The keyword that marks a part of a result as someone else's text, from the doc tag `@untrusted`. Models never see it. */
export const UNTRUSTED = "x-untrusted";
