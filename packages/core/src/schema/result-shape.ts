import type { MaybeAsync } from "../base/maybe-async.ts";
import { isRecord } from "../base/type-guards.ts";
import { ROW, UNTRUSTED } from "./extraction.ts";
import { type JsonSchema, mapSchema } from "./json-schema.ts";
import { withoutMarks } from "./normalise.ts";
import { type PlainReader, plainReader } from "./plain-reader.ts";
import { project, type ResultRules } from "./project.ts";
import type { Checked, Shape } from "./shape.ts";
import { untrustedFields } from "./untrusted-fields.ts";
import { Validator } from "./validator.ts";

/** What a tool's result is held to, and what of it a model sees. */
export class ResultShape {
  /** As the tool's spec has it. */
  readonly json: JsonSchema;
  #hasUntrusted: boolean | undefined;
  #validator: Validator | undefined;
  #readPlain: PlainReader | undefined;

  /**
   * @param marked The schema with the compiler's marks.
   * @param standard A Standard Schema, whose own library checks the result before it is narrowed.
   * @param declared Where `show` has narrowed it, the shape of the whole result, which later contracts may read.
   */
  constructor(
    readonly marked: JsonSchema,
    private readonly rules: ResultRules = {},
    private readonly standard?: { library: Shape; isNarrowed: boolean },
    readonly declared?: ResultShape,
  ) {
    this.json = rules.isPartial ? this.lenient() : withoutMarks(marked, () => {});
  }

  /** Throws if the schema itself is not valid. */
  async prepare(): Promise<Validator> {
    this.#validator ??= await Validator.for(this.marked);
    return this.#validator;
  }

  /** From the program's value to JSON with only the declared properties, validated. */
  encode(value: unknown): MaybeAsync<Checked> {
    if (this.#validator && !this.standard) {
      this.#readPlain ??= plainReader(this.#validator, "tool");
      const json = this.#readPlain(value, []);
      if (json !== undefined) return { value: json };
    }
    return this.#encodeInFull(value);
  }

  async #encodeInFull(value: unknown): Promise<Checked> {
    const checked = this.standard ? await this.standard.library.encode(value) : { value };
    if (checked.faults || this.standard?.isNarrowed === false) return checked;
    const { json, faults } = project(checked.value, this.#validator ?? (await this.prepare()), this.rules);
    return faults.length > 0 ? { faults } : { value: json };
  }

  /** The fields of what `encode` gave that are marked as someone else's text. */
  untrustedIn(json: unknown): string[] {
    this.#hasUntrusted ??= JSON.stringify(this.marked).includes(UNTRUSTED);
    return this.#hasUntrusted ? untrustedFields(json, this.marked) : [];
  }

  /** A schema that also takes the unloaded fields and nulls that a result is allowed, for a client that validates. */
  lenient(): JsonSchema {
    const { isPartial, isNullable } = this.rules;
    const orNull = (part: JsonSchema | boolean) =>
      isRecord(part) ? { anyOf: [part, { type: "null" }] } : part;
    const relaxed = mapSchema(this.marked, ({ required, ...node }) => ({
      ...node,
      ...(required && !isPartial && !isNullable && !(ROW in node) && { required }),
      ...(isNullable && node.items && { items: orNull(node.items) }),
      ...(isNullable &&
        node.properties && {
          properties: Object.fromEntries(
            Object.entries(node.properties).map(([key, each]) => [key, orNull(each)]),
          ),
        }),
    }));
    // A client is given a null result as `{ result: null }`.
    const { additionalProperties: _closed, ...open } = relaxed;
    return withoutMarks(isNullable ? open : relaxed, () => {});
  }
}
