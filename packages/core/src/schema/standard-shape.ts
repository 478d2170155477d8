import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Fault, findFaults } from "./faults.ts";
import { type JsonSchema, mapSchema } from "./json-schema.ts";
import { normalise } from "./normalise.ts";
import { copyOf } from "./repair.ts";
import { revive } from "./revive.ts";
import { asMeant, type Checked, JsonShape, type ParseOptions, type Shape } from "./shape.ts";
import { withSlips } from "./slips.ts";
import { inputSchemaOf, type Standard, TARGET } from "./standard-json.ts";
import { LIBRARY_MS, TOO_SLOW, withinCpu } from "./time-limit.ts";
import { toJson } from "./to-json.ts";
import type { Validator } from "./validator.ts";

/** A value that misses the JSON Schema is nearly always wrong, so its library gets little time to say otherwise. */
const SECOND_OPINION_MS = 100;
/** A result has no limit on its size. */
const RESULT_MS = 5000;

/** The types that a schema names, less all else that it says of them. */
function typesIn(schema: JsonSchema): string {
  const types: string[] = [];
  mapSchema(schema, (node) => {
    types.push(String(node.type));
    return node;
  });
  return types.join(" ");
}

/** The shape of a Standard Schema. Its library validates, so refinements and transforms apply. */
export class StandardShape implements Shape {
  readonly #standard: Standard;
  readonly #described: JsonShape;
  #transformed: { shape: JsonShape | undefined } | undefined;

  constructor(schema: StandardSchemaV1) {
    this.#standard = schema["~standard"];
    this.#described = new JsonShape(normalise(inputSchemaOf(this.#standard)));
  }

  get json(): JsonSchema {
    return this.#described.json;
  }

  get marked(): JsonSchema {
    return this.#described.marked;
  }

  prepare(): Promise<unknown> {
    return this.#described.prepare();
  }

  async parse(json: unknown, options: ParseOptions = {}): Promise<Checked> {
    const validator = await this.#described.prepare();
    const { value, slips } = asMeant(json, validator, options, true);
    const unrevived: Fault[] = [];
    const given = this.#described.revives ? revive(value, validator, {}, unrevived) : value;
    const checked =
      unrevived.length > 0 ? { faults: unrevived } : await this.#validateInTime(given, value, validator);
    const faults = checked.faults ? withSlips(checked.faults, slips) : withSlips([], slips, checked.value);
    return faults.length > 0 ? { faults } : checked;
  }

  /** The library's own patterns and unions backtrack, and it has the last word, so it can only be given a limit. */
  async #validateInTime(value: unknown, json: unknown, validator: Validator): Promise<Checked> {
    const validate = () => this.#standard.validate(copyOf(value));
    const { mayBacktrack, hasFormats } = validator.survey;
    const fits = (!mayBacktrack && !hasFormats) || validator.fits(json);
    const limited =
      fits && !mayBacktrack
        ? { value: validate() }
        : withinCpu(fits ? LIBRARY_MS : SECOND_OPINION_MS, validate);
    const checked = limited && toChecked(await limited.value);
    if (checked && !checked.faults) return checked;
    const own = findFaults(json, validator);
    const places = byPlace(own);
    if (checked) return { faults: checked.faults.flatMap((fault) => detailed(fault, places)) };
    const late = { path: [], expected: TOO_SLOW };
    return { faults: own.length > 0 ? own : [late] };
  }

  async encode(value: unknown): Promise<Checked> {
    const checked = await this.#validate(value);
    return checked.faults ? checked : { value: toJson(checked.value) };
  }

  /** The library checks only what goes in. If another type comes out, the JSON Schema of that has to do. */
  async faultsOfParsed(value: unknown): Promise<Fault[] | undefined> {
    this.#transformed ??= { shape: this.#describeTransformed() };
    const { shape } = this.#transformed;
    return (await (shape ? shape.encode(value) : this.#validate(value))).faults;
  }

  #describeTransformed(): JsonShape | undefined {
    try {
      // Without this option zod refuses the whole schema, for one field whose type it cannot tell.
      const output = this.#standard.jsonSchema?.output({
        target: TARGET,
        libraryOptions: { unrepresentable: "any" },
      });
      const shape = output && new JsonShape(normalise(output));
      return shape && typesIn(shape.json) !== typesIn(this.json) ? shape : undefined;
    } catch {
      return new JsonShape({});
    }
  }

  async #validate(value: unknown): Promise<Checked> {
    const validate = () => this.#standard.validate(value);
    // A result may hold a model's text too.
    const { mayBacktrack } = (await this.#described.prepare()).survey;
    const limited = mayBacktrack ? withinCpu(RESULT_MS, validate) : { value: validate() };
    return limited ? toChecked(await limited.value) : { faults: [{ path: [], expected: TOO_SLOW }] };
  }
}

function toChecked(result: StandardSchemaV1.Result<unknown>): Checked {
  if (!result.issues) return { value: result.value };
  const faults = Array.from(result.issues, (issue) => ({
    path: Array.from(issue.path ?? [], (key) => String(typeof key === "object" ? key.key : key)),
    expected: issue.message,
  }));
  return { faults };
}

/** Of a union that does not fit, zod and valibot say no more than that. `own` are the faults in the branch that was meant. */
function detailed(fault: Fault, own: ReadonlyMap<string, Fault[]>): Fault[] {
  const isVague = /^Invalid (input$|type: Expected \(?Object)/.test(fault.expected);
  return (isVague && own.get(JSON.stringify(fault.path))) || [fault];
}

/** Faults, under the path of each value that they are in. */
function byPlace(faults: readonly Fault[]): Map<string, Fault[]> {
  const places = new Map<string, Fault[]>();
  for (const fault of faults) {
    for (let length = 0; length <= fault.path.length; length++) {
      const place = JSON.stringify(fault.path.slice(0, length));
      if (!places.get(place)?.push(fault)) places.set(place, [fault]);
    }
  }
  return places;
}
