import { abortable } from "../base/abort.ts";
import { isRecord } from "../base/type-guards.ts";
import type { Context } from "../context/context.ts";
import { runCallback } from "../context/user-code.ts";
import { type Contract, isEnforced } from "../contracts/contract.ts";
import { firstBreach, violationEvent } from "../contracts/evaluate.ts";
import type { ToolCallPart } from "../model/message.ts";
import { listFaults } from "../schema/faults.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import { isObjectRoot, wrapped } from "../schema/normalise.ts";
import type { ParseOptions, Shape } from "../schema/shape.ts";
import { oversize } from "../tools/argument-size.ts";
import { readSent } from "../tools/sent-arguments.ts";
import type { Span } from "../trace/span.ts";
import { jsonInReply } from "./answer-text.ts";
import { legacyJsonInReply } from "./release-0.1-answers.ts";

/** A value that passed its checks, with the JSON it came from. */
export interface Accepted {
  value: unknown;
  json: unknown;
  correction?: undefined;
}

/** An accepted value, or what to tell the model. */
export type Verdict = Accepted | Correction;

export interface Correction {
  correction: string;
  isMisshapen?: boolean;
  /** The words of it that are the program's. */
  own?: string;
}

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
  async fromText(
    texts: readonly string[],
    how: string,
    context: Context,
    isLegacy?: boolean,
  ): Promise<Verdict> {
    const text = texts.join("");
    if (!text.trim()) return { correction: `Your reply was empty. ${how}` };
    if (!this.shape) return this.fromJson(text, context.span);
    const written = isLegacy ? legacyJsonInReply(texts) : jsonInReply(texts);
    if (written.fault !== undefined)
      return { correction: `Your reply was not JSON${written.fault ? `: ${written.fault}\n` : ". "}${how}` };
    const { maxArgumentDepth } = context.settings.limits;
    if (written.depth > maxArgumentDepth)
      return { correction: `Your answer nests more than ${maxArgumentDepth} levels deep. Flatten it.` };
    return this.fromJson(written.value, context.span, { unquoted: written.unquoted, isLegacy });
  }

  /** Reads a call of the tool through which an answer comes. */
  async fromCall(call: ToolCallPart, { settings, span }: Context, isLegacy?: boolean): Promise<Verdict> {
    // Text is read as JSON only for an object, since it may be the bare answer.
    const isBare =
      typeof call.arguments === "string" && (isLegacy || !call.arguments.trimStart().startsWith("{"));
    const sent = isBare
      ? { json: call.arguments, unquoted: undefined, correction: oversize(call.arguments, settings.limits) }
      : readSent(call, settings.limits);
    if (sent.correction !== undefined) return { correction: sent.correction };
    return this.fromJson(sent.json, span, { unquoted: sent.unquoted, isLegacy });
  }

  async fromJson(json: unknown, span?: Span, options?: ParseOptions): Promise<Verdict> {
    const hasWrapper = this.#isWrapped && isRecord(json) && Object.keys(json).join() === "value";
    let parsed = this.shape
      ? await this.shape.parse(hasWrapper ? json.value : json, options)
      : { value: json };
    if (parsed.faults && hasWrapper && this.shape) {
      // A bare answer may itself have one property called "value".
      const bare = await this.shape.parse(json, options);
      if (!bare.faults) parsed = bare;
    }
    if (parsed.faults) {
      return {
        correction: `Your answer does not fit the schema:\n${listFaults(parsed.faults)}\nGive a corrected answer.`,
        isMisshapen: true,
      };
    }
    const breach = await firstBreach(this.checks, { self: undefined, args: [parsed.value] });
    if (!breach) return { value: parsed.value, json };
    span?.emit(violationEvent(breach));
    // An answer of an unforeseen form is the likely cause, and the rule tells the model what was wanted.
    const { message } = breach.contract;
    if (breach.isUnchecked)
      return {
        correction: `Your answer could not be checked${typeof message === "string" ? ` against this rule: ${message}` : "."}\nGive a corrected answer.`,
        own: typeof message === "string" ? message : undefined,
      };
    return {
      correction: `Your answer was not accepted: ${breach.message}\nGive a corrected answer.`,
      own: breach.message,
    };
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
    return schemaOnly
      ? undefined
      : (await firstBreach(this.checks.filter(isEnforced), { self: undefined, args: [value] }))?.message;
  }
}
