import { type Duration, is, oneOf, type Rule } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import type { LockOption } from "../locks/lock-keys.ts";
import type { ToolSpec } from "../model/model.ts";
import { isRedaction, type Redaction } from "../redaction/redact.ts";
import { isSchema, type Schema } from "../schema/schema.ts";
import { POLICY_RULES } from "../settings/policy.ts";
import type { ErrorWording } from "../settings/settings.ts";
import { isOnViolation, type OnViolation } from "./contract.ts";

/** How a tool is described and run. */
// biome-ignore lint/suspicious/noExplicitAny: options that are kept apart from a method cannot know its types.
export interface ToolOptions<This = any, Args extends unknown[] = any[]> {
  /** Default: the method's name. */
  name?: string;
  /** Default: the method's doc comment. */
  description?: string;
  /** Reads of one turn run concurrently, and may be run again. Any other tool runs alone, and a retry never repeats it. */
  effect?: "read" | "write";
  /** Running the tool twice with one `idempotencyKey` is harmless, so a retry may. */
  idempotent?: boolean;
  /** Parameters that no model may ever supply. Their values come from `bind`, and without them nothing runs. */
  bound?: readonly string[];
  /** The parts of its result that the model sees, as paths such as `"lines.sku"`. Default: all that its type declares. */
  show?: readonly string[];
  /** Its result may lack properties that its type requires, as a row does when a query selects some columns. */
  partial?: boolean;
  /** What a thrown error does: go to the model (the default), end the run, or go to the model as a function words it. */
  onError?: "correct" | "stop" | ErrorWording;
  /** What a result that breaks its type does. Default: `"correct"`. */
  onInvalidResult?: OnViolation;
  /** Default: 5 minutes. */
  timeout?: Duration;
  /** How often its body may start in one run, or in all the requests of a stored conversation. */
  maxCalls?: number;
  /** Whether a call needs the run's `approve` callback to accept it. */
  approval?: boolean | ((this: This, ...args: Args) => boolean | Promise<boolean>);
  /** Calls with equal keys run one at a time, from the first precondition to the last postcondition, whoever makes them. */
  lock?: LockOption<This, Args>;
  /** A repeat of a call that succeeded in this run or stored conversation gets the first's result, and does not run. */
  dedupe?: boolean;
  /** Its results hold text from outside. They are delimited as data, and set off `policy.afterUntrusted`. */
  untrusted?: boolean;
  /** With `false`, its results are no source for `grounded`. Set it where a model can make a result say anything. */
  grounds?: boolean;
  /** What happens to a call of it once the run has read untrusted text. A stricter `policy.afterUntrusted` still holds. */
  afterUntrusted?: "allow" | "approve" | "refuse";
  /** Scrubs the text in its arguments before it gets them. */
  redact?: Redaction;
  /** The schema of the tool's one argument, in place of the parameter types. */
  input?: Schema;
  /** The schema of the result, in place of the return type. */
  output?: Schema;
  /** Further fields of its definition, by provider: `{ anthropic: { defer_loading: true } }`. */
  providerOptions?: ToolSpec["providerOptions"];
}

export const TOOL_RULES: Record<keyof ToolOptions, Rule> = {
  name: is.text,
  description: is.text,
  effect: oneOf("read", "write"),
  idempotent: is.boolean,
  bound: is.names,
  show: ["a list of one or more paths", (value) => is.names[1](value) && (value as string[]).length > 0],
  partial: is.boolean,
  onError: [
    '"correct", "stop" or a function of the error',
    (value) => value === "correct" || value === "stop" || is.function[1](value),
  ],
  onInvalidResult: isOnViolation,
  timeout: is.duration,
  maxCalls: is.count,
  approval: [
    "true, false or a function of the arguments",
    (value) => is.boolean[1](value) || is.function[1](value),
  ],
  lock: [
    "a key, or a function of the arguments that gives one",
    (value) => is.text[1](value) || is.function[1](value),
  ],
  dedupe: is.boolean,
  untrusted: is.boolean,
  grounds: is.boolean,
  afterUntrusted: POLICY_RULES.afterUntrusted,
  redact: isRedaction,
  input: isSchema,
  output: isSchema,
  providerOptions: [
    "an object of fields for each provider, such as { anthropic: { defer_loading: true } }",
    (value) => isRecord(value) && Object.values(value).every(isRecord),
  ],
};
