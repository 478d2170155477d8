import { abortable } from "../base/abort.ts";
import { messageOf } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Context } from "../context/context.ts";
import { runCallback } from "../context/user-code.ts";
import { type Contract, firstBreach } from "../contracts/contract.ts";
import { listFaults } from "../schema/faults.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { isObjectRoot, wrapped } from "../schema/normalise.ts";
import { parseJson } from "../schema/repair.ts";
import type { Shape } from "../schema/shape.ts";
import type { Span } from "../trace/span.ts";

/** A value that passed its checks, with the JSON it came from. */
export interface Accepted {
  value: unknown;
  json: unknown;
  correction?: undefined;
}

/** An accepted value, or what to tell the model. */
export type Verdict = Accepted | { correction: string };

/** What a step's value must be, and how to read one. */
export class Answer {
  /** The object schema that the model is given. Undefined for a text answer. */
  readonly schema: JsonSchema | undefined;
  readonly #isWrapped: boolean;

  constructor(
    private readonly shape: Shape | undefined,
    private readonly checks: readonly Contract[],
  ) {
    this.#isWrapped = !!shape && !isObjectRoot(shape.json);
    this.schema = shape && (this.#isWrapped ? wrapped("value", shape.json) : shape.json);
  }

  /** Calls something that may run this answer's checks, which may await calls of their own. */
  checking<T>(context: Context, work: () => Promise<T>): Promise<T> {
    return this.checks.length > 0 ? runCallback(context, work) : abortable(context.signal, work);
  }

  /** Reads the texts of a reply. `how` says how an answer should be given. */
  async fromText(texts: readonly string[], how: string, span: Span): Promise<Verdict> {
    const text = texts.join("");
    if (!text.trim()) return { correction: `Your reply was empty. ${how}` };
    if (!this.shape) return this.fromJson(text, span);
    let json = jsonIn(text);
    // A reply that used a server tool may have remarks, or a first draft, ahead of its answer.
    if (json === undefined && texts.length > 1) json = jsonIn(texts.at(-1) ?? "");
    return json === undefined ? { correction: `Your reply was not JSON. ${how}` } : this.fromJson(json, span);
  }

  async fromJson(json: unknown, span?: Span): Promise<Verdict> {
    const hasWrapper = this.#isWrapped && isRecord(json) && Object.keys(json).join() === "value";
    let parsed = this.shape ? await this.shape.parse(hasWrapper ? json.value : json) : { value: json };
    if (parsed.faults && hasWrapper && this.shape) {
      // A bare answer may itself have one property called "value".
      const bare = await this.shape.parse(json);
      if (!bare.faults) parsed = bare;
    }
    if (parsed.faults) {
      return {
        correction: `Your answer does not fit the schema:\n${listFaults(parsed.faults)}\nGive a corrected answer.`,
      };
    }
    const breach = await firstBreach(this.checks, undefined, [parsed.value]);
    if (!breach) return { value: parsed.value, json };
    const error = breach.cause === undefined ? undefined : messageOf(breach.cause);
    span?.emit({ type: "violation", kind: "ensure", message: breach.message, error });
    return { correction: `Your answer was not accepted: ${breach.message}\nGive a corrected answer.` };
  }

  /** An answer's JSON, less the object that it was asked for in. */
  unwrap(json: unknown): unknown {
    return this.#isWrapped && isRecord(json) ? json.value : json;
  }

  /** Why a value from the program, such as a mock's, could not be the step's. */
  async reject(value: unknown, schemaOnly = false): Promise<string | undefined> {
    if (!this.shape && typeof value !== "string") return "a step with no schema gives text.";
    const faults = await this.shape?.faultsOfParsed(value);
    if (faults) return `it does not fit the schema:\n${listFaults(faults)}`;
    return schemaOnly ? undefined : (await firstBreach(this.checks, undefined, [value]))?.message;
  }
}

/** The JSON that a reply is, or that its only code fence holds. */
function jsonIn(text: string): unknown {
  const whole = parseJson(text);
  if (whole !== undefined) return whole;
  const [open, close] = [text.indexOf("```"), text.lastIndexOf("```")];
  return open < close ? parseJson(text.slice(open + 3, close).replace(/^json\w*/i, "")) : undefined;
}
