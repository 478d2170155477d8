import type { OnViolation } from "../contracts/contract.ts";
import { type Duration, is, oneOf, type Rule } from "../options.ts";
import { isSchema, type Schema } from "../schema/schema.ts";

/** How a tool is described and run. */
export interface ToolOptions {
  /** Default: the method's name. */
  name?: string;
  /** Default: the method's doc comment. */
  description?: string;
  /** Reads of one turn run concurrently, and may be run again. Any other tool runs alone, and a retry never repeats it. */
  effect?: "read" | "write";
  /** Running the tool twice with one `idempotencyKey` is harmless, so a retry may. */
  idempotent?: boolean;
  /** What a thrown error does: go to the model (the default), or end the run. */
  onError?: "correct" | "stop";
  /** What a result that breaks its type does. Default: `"correct"`. */
  onInvalidResult?: OnViolation;
  /** Default: 5 minutes. */
  timeout?: Duration;
  /** The schema of the tool's one argument, in place of the parameter types. */
  input?: Schema;
  /** The schema of the result, in place of the return type. */
  output?: Schema;
}

export const isOnViolation = oneOf("correct", "stop", "read-only");

export const TOOL_RULES: Record<keyof ToolOptions, Rule> = {
  name: is.text,
  description: is.text,
  effect: oneOf("read", "write"),
  idempotent: is.boolean,
  onError: oneOf("correct", "stop"),
  onInvalidResult: isOnViolation,
  timeout: is.duration,
  input: isSchema,
  output: isSchema,
};
