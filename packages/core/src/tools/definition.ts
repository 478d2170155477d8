import { checkOption, checkOptions, is } from "../base/options.ts";
import { type AnyCheck, type ChangeCheck, isAnyChecks, toContracts } from "../contracts/checks.ts";
import type { Contract, EnsureOptions, RequireOptions } from "../contracts/contract.ts";
import type { Received } from "../contracts/defaults.ts";
import { TOOL_RULES, type ToolOptions } from "../contracts/tool-options.ts";
import type { ExtractedMethod } from "../schema/extraction.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import type { ResultShape } from "../schema/result-shape.ts";
import { type Infer, type Schema, shapeFor } from "../schema/schema.ts";
import { JsonShape, type Shape } from "../schema/shape.ts";
import type { Bound } from "../settings/bind.ts";
import { resultShapeOf } from "./method-output.ts";

/** A parameter, with the name of its type if that is a named object type. */
export interface Parameter {
  name: string;
  type?: string;
}

/** A parameter that is bound by reference. */
export interface Hidden extends Parameter {
  /** Journals know a call by its value, even if that is not plain data. */
  isInKeys: boolean;
}

/** A tool as its author wrote it, before a toolset names it and binds its arguments. The instances of a class share it. */
export interface Definition {
  name: string;
  description: string;
  /** Where it comes from, for error messages. */
  origin: string;
  options: ToolOptions;
  input: Shape;
  /** The name of the only parameter, where its properties are the input. */
  loneParameter?: string;
  /** The parameters that are bound by reference, and so are no part of `input`. */
  hidden?: readonly Hidden[];
  /** The parameters that `input` stands for. */
  openParameters?: readonly Parameter[];
  output?: ResultShape;
  /** The marks of untrusted text that its types have and `output` lacks. */
  marks?: JsonSchema;
  /** What its types say that its author should know. */
  notes?: Pick<ExtractedMethod, "warnings" | "leftOut" | "fullOutput">;
  outputOptional?: boolean;
  /** Why its return type has no schema, so that results pass unchecked. */
  outputError?: string;
  /** It is an `@agent` or a `@command`, so its work is steps. */
  isAgent?: boolean;
  preconditions: Contract[];
  postconditions: Contract[];
  /** What may come between a call's arguments and the body, if the tool is a method. */
  method?: {
    /** The arguments with the defaults of those that were left out. */
    receive(self: unknown, given: unknown[]): Received;
    /** Where the input has an argument, given its position and the keys inside it. Nothing, if it is bound. */
    placeOf(path: readonly string[]): string[] | undefined;
    /** Whether another decorator or an override gets the call before the body does. */
    isWrapped(self: unknown): boolean;
  };
  toArguments(input: unknown, bound: Bound): unknown[];
  run(args: unknown[], self: unknown): unknown;
}

export const NO_INPUT = new JsonShape({ type: "object", properties: {}, additionalProperties: false });

/** A plain function as a tool, from {@link defineTool}. */
export class FunctionTool {
  readonly #define: () => Definition;
  #definition: Definition | undefined;

  /** @internal */
  constructor(define: () => Definition) {
    this.#define = define;
  }

  /** @internal */
  static definition(tool: FunctionTool): Definition {
    tool.#definition ??= tool.#define();
    return tool.#definition;
  }
}

/**
 * Makes a tool of a plain function.
 * @example defineTool({ name: "add", input: schemaOf<{ a: number; b: number }>(), run: ({ a, b }) => a + b })
 */
export function defineTool<S extends Schema = Schema, Result = unknown>(
  tool: Omit<ToolOptions<undefined, [input: Infer<S>]>, "input"> & {
    name: string;
    input?: S;
    run: (input: Infer<S>) => Result;
    /** Preconditions, each `[predicate, message, options?]`, or a predicate that gives `true` or what is wrong. */
    require?: readonly AnyCheck<[input: Infer<S>], RequireOptions>[];
    /** Postconditions, in the same forms. */
    ensure?: readonly AnyCheck<[result: Awaited<Result>, input: Infer<S>], EnsureOptions>[];
    /** Postconditions that see the state before the call: each is called ahead of the body, and gives the check. */
    ensureChange?: readonly ChangeCheck<Infer<S>, Awaited<Result>>[];
  },
): FunctionTool {
  checkOptions("defineTool", tool, {
    ...TOOL_RULES,
    run: is.function,
    require: isAnyChecks,
    ensure: isAnyChecks,
    ensureChange: isAnyChecks,
  });
  checkOption("defineTool", "name", tool.name, is.text);
  checkOption("defineTool", "run", tool.run, is.function);
  const { run, require: before = [], ensure: after = [], ensureChange: changes = [], ...options } = tool;
  const preconditions = toContracts("require", "defineTool", before);
  const postconditions = [
    ...toContracts("ensure", "defineTool", after),
    ...toContracts("ensureChange", "defineTool", changes),
  ];
  return new FunctionTool(() => ({
    name: options.name,
    description: options.description ?? "",
    origin: `defineTool("${options.name}")`,
    options,
    input: options.input ? shapeFor(`defineTool("${options.name}")`, options.input) : NO_INPUT,
    output: resultShapeOf(`defineTool("${options.name}")`, options),
    preconditions,
    postconditions,
    toArguments: (input) => [input],
    run: ([input]) => run(input as Infer<S>),
  }));
}
