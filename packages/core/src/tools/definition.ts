import type { Contract } from "../contracts/contract.ts";
import { checkOption, checkOptions, is } from "../options.ts";
import { type Infer, type Schema, shapeOf } from "../schema/schema.ts";
import { JsonShape, type Shape } from "../schema/shape.ts";
import { TOOL_RULES, type ToolOptions } from "./tool-options.ts";

/** A tool as its author wrote it, before a toolset names it and binds its arguments. */
export interface Definition {
  name: string;
  description: string;
  /** Where it comes from, for error messages. */
  origin: string;
  options: ToolOptions;
  input: Shape;
  output?: Shape;
  outputOptional?: boolean;
  /** `this` in contracts. */
  self?: unknown;
  preconditions: Contract[];
  postconditions: Contract[];
  toArguments(input: unknown): unknown[];
  run(args: unknown[]): unknown;
}

const NO_INPUT = new JsonShape({ type: "object", properties: {}, additionalProperties: false });

/** A plain function as a tool, from {@link defineTool}. */
export class FunctionTool {
  readonly #define: () => Definition;

  constructor(define: () => Definition) {
    this.#define = define;
  }

  static definition(tool: FunctionTool): Definition {
    return tool.#define();
  }
}

/**
 * Makes a tool of a plain function.
 * @example defineTool({ name: "add", input: schemaOf<{ a: number; b: number }>(), run: ({ a, b }) => a + b })
 */
export function defineTool<S extends Schema = Schema>(
  tool: Omit<ToolOptions, "input"> & { name: string; input?: S; run: (input: Infer<S>) => unknown },
): FunctionTool {
  checkOptions("defineTool", tool, { ...TOOL_RULES, run: is.function });
  checkOption("defineTool", "name", tool.name, is.text);
  checkOption("defineTool", "run", tool.run, is.function);
  const { run, ...options } = tool;
  return new FunctionTool(() => ({
    name: options.name,
    description: options.description ?? "",
    origin: `defineTool("${options.name}")`,
    options,
    input: options.input ? shapeOf(options.input) : NO_INPUT,
    output: options.output && shapeOf(options.output),
    preconditions: [],
    postconditions: [],
    toArguments: (input) => [input],
    run: ([input]) => run(input as Infer<S>),
  }));
}
