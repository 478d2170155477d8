import { checkOption, checkOptions, is } from "../base/options.ts";
import { type Check, isChecks, toContracts } from "../contracts/checks.ts";
import type { Contract, OnViolation } from "../contracts/contract.ts";
import { isOnViolation, TOOL_RULES, type ToolOptions } from "../contracts/tool-options.ts";
import { type Infer, type Schema, shapeFor } from "../schema/schema.ts";
import { JsonShape, type Shape } from "../schema/shape.ts";

/** A tool as its author wrote it, before a toolset names it and binds its arguments. */
export interface Definition {
  name: string;
  description: string;
  /** Where it comes from, for error messages. */
  origin: string;
  options: ToolOptions;
  input: Shape;
  /** The name of the only parameter, where its properties are the input. */
  loneParameter?: string;
  output?: Shape;
  outputOptional?: boolean;
  /** Why its return type has no schema, so that results pass unchecked. */
  outputError?: string;
  /** It is an `@agent` or a `@command`, so its work is steps. */
  isAgent?: boolean;
  /** `this` in contracts. */
  self?: unknown;
  preconditions: Contract[];
  postconditions: Contract[];
  toArguments(input: unknown): unknown[];
  run(args: unknown[]): unknown;
}

export const NO_INPUT = new JsonShape({ type: "object", properties: {}, additionalProperties: false });

/** A plain function as a tool, from {@link defineTool}. */
export class FunctionTool {
  readonly #define: () => Definition;

  /** @internal */
  constructor(define: () => Definition) {
    this.#define = define;
  }

  /** @internal */
  static definition(tool: FunctionTool): Definition {
    return tool.#define();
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
    /** Preconditions, as `[predicate, message]`. */
    require?: readonly Check<[input: Infer<S>]>[];
    /** Postconditions, as `[predicate, message, { onViolation }?]`. */
    ensure?: readonly Check<
      [result: Awaited<Result>, input: Infer<S>],
      [options?: { onViolation?: OnViolation }]
    >[];
  },
): FunctionTool {
  checkOptions("defineTool", tool, { ...TOOL_RULES, run: is.function, require: isChecks, ensure: isChecks });
  checkOption("defineTool", "name", tool.name, is.text);
  checkOption("defineTool", "run", tool.run, is.function);
  const { run, require: before = [], ensure: after = [], ...options } = tool;
  for (const [, , more = {}] of after)
    checkOptions("defineTool: ensure", more, { onViolation: isOnViolation });
  return new FunctionTool(() => ({
    name: options.name,
    description: options.description ?? "",
    origin: `defineTool("${options.name}")`,
    options,
    input: options.input ? shapeFor(`defineTool("${options.name}")`, options.input) : NO_INPUT,
    output: options.output && shapeFor(`defineTool("${options.name}")`, options.output),
    preconditions: toContracts("require", before),
    postconditions: toContracts("ensure", after),
    toArguments: (input) => [input],
    run: ([input]) => run(input as Infer<S>),
  }));
}
