import { misconfigured } from "../base/errors.ts";
import { isRecord } from "../base/type-guards.ts";
import { isEnforced } from "../contracts/contract.ts";
import type { ToolSpec } from "../model/model.ts";
import { withOwnWords } from "../model/own-words.ts";
import type { Fault } from "../schema/faults.ts";
import { type JsonSchema, mapSchema, PROPERTY_KEY } from "../schema/json-schema.ts";
import { isObjectRoot, wrapped } from "../schema/normalise.ts";
import type { Checked, ParseOptions } from "../schema/shape.ts";
import { toJson } from "../schema/to-json.ts";
import { type Definition, NO_INPUT } from "./definition.ts";

/** The names that every provider takes. */
const TOOL_NAME = /^[\w-]{1,64}$/;

/** A tool as it is offered to a model. */
export interface Tool extends Definition {
  spec: ToolSpec;
  /** The bound arguments that this tool takes. */
  bound: Record<string, unknown>;
  isMocked?: boolean;
  /** Compiles its validators, or throws if a schema is not valid. Once that is done, it gives nothing to wait for. */
  prepare(): Promise<void> | undefined;
  /** From what the model sent to the tool's input. */
  parse(sent: unknown, options?: ParseOptions): Promise<Checked>;
}

/** Gives a tool its final name, hides its bound arguments, and makes its input one that providers accept. */
export function offer(definition: Definition, name: string, bind: Record<string, unknown>): Tool {
  if (!TOOL_NAME.test(name)) {
    throw misconfigured(
      `${definition.origin}: "${name}" cannot be a tool's name. Set a name of at most 64 letters, digits, _ and -.`,
    );
  }
  const { input, output, loneParameter } = definition;
  if (loneParameter !== undefined && isBoundWhole(loneParameter, input.json, bind)) {
    const value = bind[loneParameter];
    const closed = { ...definition, input: NO_INPUT, loneParameter: undefined, toArguments: () => [value] };
    return { ...offer(closed, name, {}), bound: { [loneParameter]: value } };
  }
  const isWrapped = !isObjectRoot(input.json);
  const schema = isWrapped ? wrapped("input", input.json) : input.json;
  const keys = Object.keys(schema.properties ?? {});
  const bound = Object.fromEntries(Object.entries(bind).filter(([key]) => keys.includes(key)));
  for (const key of Object.keys(bind)) {
    if (!keys.includes(key) && hasProperty(schema, key)) {
      throw misconfigured(
        `toolset: bind.${key} cannot reach the ${key} of ${definition.origin}, which is inside an object, a list or a union, so the model could set it. ` +
          `Make it a parameter. If it is the model's to set, leave the tool out with except, and give it a toolset with no bind.`,
      );
    }
  }
  const publicKeys = safeKeys(keys.filter((key) => !Object.hasOwn(bound, key)));
  const ownKeys = new Map([...publicKeys].map(([own, shown]) => [shown, own]));
  const inputSchema = withKeys(schema, publicKeys, bound);
  const isAsDeclared = !isWrapped && keys.every((key) => publicKeys.get(key) === key);

  let isPrepared = false;
  async function prepare(): Promise<void> {
    await Promise.all([input.prepare(), output?.prepare()]);
    isPrepared = true;
  }

  async function parse(sent: unknown, options?: ParseOptions): Promise<Checked> {
    const fields = typeof sent === "string" && !sent.trim() ? {} : (sent ?? {});
    if (!isRecord(fields))
      return { faults: [{ path: [], expected: "the arguments must be one JSON object" }] };
    if (isAsDeclared && Object.keys(fields).every((key) => ownKeys.has(key)))
      return input.parse(fields, options);
    const unknownProperty = (key: string): Fault => ({
      path: [key],
      expected: `unknown property (known: ${[...ownKeys.keys()].join(", ") || "none"})`,
    });
    // Checked here, against what the model was shown, so that a bound argument looks like any other unknown one.
    const isUnknown = (key: string) =>
      !ownKeys.has(key) &&
      (Object.hasOwn(bound, key) || (schema.additionalProperties === false && !schema.patternProperties));
    const unknown = Object.keys(fields).filter(isUnknown);
    const own = Object.fromEntries([
      ...Object.entries(fields).flatMap(([key, value]) =>
        isUnknown(key) ? [] : [[ownKeys.get(key) ?? key, value]],
      ),
      ...Object.entries(bound).map(([key, value]) => [key, toJson(value)]),
    ]);
    const checked = await input.parse(isWrapped ? own.input : own, { ...options, bound: Object.keys(bound) });

    const faults = (checked.faults ?? []).map((fault): Fault => {
      const [key, ...rest] = isWrapped ? ["input", ...fault.path] : fault.path;
      if (key === undefined) return fault;
      if (Object.hasOwn(bound, key))
        throw misconfigured(`${definition.origin}: bind.${key} is wrong: ${fault.expected}.`);
      return { ...fault, path: [publicKeys.get(key) ?? key, ...rest] };
    });
    return unknown.length > 0 || checked.faults
      ? { faults: [...faults, ...unknown.map(unknownProperty)] }
      : checked;
  }

  const spec = {
    name,
    description: describe(definition),
    inputSchema,
    ...(output && { outputSchema: output.json }),
    ...(definition.options.providerOptions && { providerOptions: definition.options.providerOptions }),
  };
  withOwnWords(spec, spec.description, [definition.description, ...rulesOf(definition)].join("\n"));
  return { ...definition, spec, bound, parse, prepare: () => (isPrepared ? undefined : prepare()) };
}

/** Whether `bind` means a lone parameter itself. In `search(query: { query: string })`, text is for the property. */
function isBoundWhole(parameter: string, { properties = {} }: JsonSchema, bind: Record<string, unknown>) {
  if (!Object.hasOwn(bind, parameter)) return false;
  if (!Object.hasOwn(properties, parameter)) return true;
  const value = bind[parameter];
  return isRecord(value) && Object.hasOwn(value, parameter);
}

/** Whether a schema declares a property of this name, at any depth. */
function hasProperty(schema: JsonSchema, key: string): boolean {
  let isFound = false;
  mapSchema(schema, (node) => {
    isFound ||= Object.hasOwn(node.properties ?? {}, key);
    return node;
  });
  return isFound;
}

/** Preconditions are listed so that the model can meet them the first time. */
function describe(definition: Definition): string {
  const { description } = definition;
  const rules = rulesOf(definition).map((rule) => `- ${rule}`);
  return rules.length > 0 ? `${description}\n\nPreconditions:\n${rules.join("\n")}`.trimStart() : description;
}

function rulesOf({ preconditions }: Definition): string[] {
  return preconditions
    .filter(isEnforced)
    .flatMap(({ message }) => (typeof message === "string" ? message : []));
}

/** For each key, a distinct one that providers accept: itself where it can be. */
function safeKeys(keys: string[]): Map<string, string> {
  const taken = new Set(keys.filter((key) => PROPERTY_KEY.test(key)));
  const rename = (key: string) => {
    const unaccented = key.normalize("NFD").replace(/\p{M}/gu, "");
    const base =
      unaccented
        .replace(/[^\w.-]+/g, "_")
        .replace(/^_|_$/g, "")
        .slice(0, 56) || "arg";
    let safe = base;
    for (let count = 2; taken.has(safe); count++) safe = `${base}_${count}`;
    taken.add(safe);
    return safe;
  };
  return new Map(keys.map((key) => [key, PROPERTY_KEY.test(key) ? key : rename(key)]));
}

function withKeys(
  schema: JsonSchema,
  publicKeys: Map<string, string>,
  bound: Record<string, unknown>,
): JsonSchema {
  const properties = Object.fromEntries(
    [...publicKeys].map(([own, shown]) => [shown, schema.properties?.[own] ?? true]),
  );
  const required = schema.required
    ?.filter((key) => !Object.hasOwn(bound, key))
    .map((key) => publicKeys.get(key) ?? key);
  return { ...schema, properties, ...(required && { required }) };
}
