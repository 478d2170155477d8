import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Class, Extracted } from "./extraction.ts";
import { type Fault, findFaults } from "./faults.ts";
import type { JsonSchema } from "./json-schema.ts";
import { withoutMarks } from "./normalise.ts";
import { type PlainReader, plainReader } from "./plain-reader.ts";
import { project } from "./project.ts";
import { copyOf, type Reading, repair } from "./repair.ts";
import { revive } from "./revive.ts";
import { findSlips, withSlips } from "./slips.ts";
import { unrevived } from "./unrevived.ts";
import { ValidatedClasses, withoutShownRules } from "./validated-classes.ts";
import { Validator } from "./validator.ts";

/** A value that passed, or why it did not. */
export type Checked = { value: unknown; faults?: undefined } | { faults: Fault[] };

/** How JSON is to be read. */
export interface ParseOptions {
  /** It is not a model's, so nothing is repaired and only the schema is checked. */
  isStrict?: boolean;
  /** The strings in it that were written as numbers too long for JavaScript. */
  unquoted?: readonly string[];
  /** The properties at its root that the program supplied, in which nothing is a slip. */
  bound?: readonly string[];
  /** It is an answer in a journal of release 0.1, and is accepted or refused as it was then. */
  isLegacy?: boolean;
}

/** A schema of any origin, ready for use in both directions. */
export interface Shape {
  /** As the model sees it. */
  readonly json: JsonSchema;
  /** With the marks that only Proviso reads. */
  readonly marked: JsonSchema;
  /** Throws if the schema itself is not valid. */
  prepare(): Promise<unknown>;
  /** From a model's JSON to the program's value: repaired unless `isStrict`, validated and revived. */
  parse(json: unknown, options?: ParseOptions): MaybeAsync<Checked>;
  /** From the program's value to JSON with only the declared properties, validated. */
  encode(value: unknown): Promise<Checked>;
  /** Why `parse` could not have given a value, if it could not. */
  faultsOfParsed(value: unknown): Promise<Fault[] | undefined>;
}

/** The shape that a JSON Schema describes. One that is not the compiler's must go through `normalise` first. */
export class JsonShape implements Shape {
  readonly json: JsonSchema;
  readonly marked: JsonSchema;
  /** Whether some value in it is more than JSON, as a Date is. */
  revives = false;
  /** Not its promise, which on Node 20 would keep the context of the first run alive. */
  #validator: Validator | undefined;
  #readPlain: PlainReader | undefined;

  constructor(
    schema: JsonSchema,
    private readonly classes: NonNullable<Extracted["classes"]> = {},
  ) {
    this.marked = schema;
    this.json = withoutMarks(schema, () => {
      this.revives = true;
    });
  }

  async prepare(): Promise<Validator> {
    this.#validator ??= await Validator.for(this.revives ? withoutShownRules(this.marked) : this.marked);
    return this.#validator;
  }

  parse(json: unknown, options: ParseOptions = {}): MaybeAsync<Checked> {
    if (this.#validator && !this.revives && !options.unquoted?.length) {
      this.#readPlain ??= plainReader(this.#validator, "model");
      const value = this.#readPlain(json, []);
      if (value !== undefined) return { value };
    }
    return this.#parseInFull(json, options);
  }

  async #parseInFull(json: unknown, options: ParseOptions): Promise<Checked> {
    const validator = this.#validator ?? (await this.prepare());
    const { mended, faults } = validator.remembering(() => {
      const { value, slips } = asMeant(json, validator, options);
      const faults = withSlips(findFaults(value, validator), slips, value);
      return { mended: options.isStrict ? value : copyOf(value), faults };
    });
    if (faults.length > 0) return { faults };
    if (!this.revives) return { value: mended };
    const classes: Record<string, Class> = {};
    for (const [key, find] of Object.entries(this.classes)) classes[key] = await find();
    const validated = new ValidatedClasses(classes);
    const value = revive(mended, validator, classes, faults, validated);
    if (faults.length === 0) faults.push(...(await validated.check()));
    return faults.length > 0 ? { faults } : { value };
  }

  async encode(value: unknown): Promise<Checked> {
    const { json, faults } = project(value, await this.prepare());
    return faults.length > 0 ? { faults } : { value: json };
  }

  async faultsOfParsed(value: unknown): Promise<Fault[] | undefined> {
    const encoded = await this.encode(value);
    if (encoded.faults || !this.revives) return encoded.faults;
    // With no classes, no constructor runs.
    const faults = unrevived(value, revive(encoded.value, await this.prepare(), {}, []));
    return faults.length > 0 ? faults : undefined;
  }
}

/** A model's JSON as it was meant, and the slips in it that no repair can undo. */
export function asMeant(json: unknown, validator: Validator, options: ParseOptions, dropsUnknown = false) {
  const { isStrict, unquoted, bound, isLegacy = false } = options;
  if (isStrict) return { value: json, slips: [] };
  const reading: Reading = { unquoted: new Set(unquoted), isLegacy };
  return validator.remembering(() => {
    const value = repair(json, validator, reading);
    const slips = isLegacy ? [] : findSlips(value, validator, reading, dropsUnknown);
    return { value, slips: slips.filter(({ path: [key = ""] }) => !bound?.includes(key)) };
  });
}
