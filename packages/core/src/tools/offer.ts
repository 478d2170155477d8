import { Derived } from "../base/derived.ts";
import { misconfigured } from "../base/errors.ts";
import { lazyPattern } from "../base/lazy-pattern.ts";
import { type MaybeAsync, thenIfAsync } from "../base/maybe-async.ts";
import { isRecord } from "../base/type-guards.ts";
import { refuses } from "../contracts/contract.ts";
import type { ToolSpec } from "../model/model.ts";
import { withOwnWords } from "../model/own-words.ts";
import { declaredProperties } from "../schema/declared-properties.ts";
import { type Fault, placeOf } from "../schema/faults.ts";
import { type JsonSchema, PROPERTY_KEY, put } from "../schema/json-schema.ts";
import { isObjectRoot, wrapped } from "../schema/normalise.ts";
import type { Checked, ParseOptions } from "../schema/shape.ts";
import { toJson } from "../schema/to-json.ts";
import { type Bound, keyValue } from "../settings/bind.ts";
import type { Definition, Hidden, Parameter } from "./definition.ts";

/** The names that every provider takes. */
const TOOL_NAME = /^[\w-]{1,64}$/;
const ACCENTS = lazyPattern(String.raw`\p{M}`, "gu");

/** A tool as it is offered to a model. */
export interface Tool extends Definition {
  /** The same object for each instance of a class, and each value of the same bound names. */
  spec: ToolSpec;
  /** `this` in its body and its contracts. */
  self: unknown;
  /** The bound arguments that this tool takes. */
  bound: Record<string, unknown>;
  /** Those as the keys of a journal have them, in which a value that is not plain data is only a name. */
  boundKey: Bound;
  /** What `bound` says that no model may supply, and nothing has bound. */
  unbound: readonly string[];
  /** What is left to the model. */
  open: readonly Parameter[];
  isMocked?: boolean;
  /** Compiles its validators, or throws if a schema is not valid. Once that is done, it gives nothing to wait for. */
  prepare(): Promise<void> | undefined;
  /** From what the model sent to the tool's input. */
  parse(this: Tool, sent: unknown, options?: ParseOptions): MaybeAsync<Checked>;
}

/** All of a tool that goes only by the names that are bound. It holds nothing of any request, so requests share it. */
interface Template {
  tool: Tool;
  /** The bound names that are properties of the input, and are checked with the rest of it. */
  inInput: string[];
  byReference: Hidden[];
}

const templates = new Derived<Template>();

/** Gives a tool its final name, hides its bound arguments, and makes its input one that providers accept. */
export function offer(definition: Definition, name: string, bind: Bound, self?: object): Tool {
  const names = Object.keys(bind);
  const { tool, inInput, byReference } = templates.of(definition, JSON.stringify([name, names]), () =>
    templateOf(definition, name, names),
  );
  const [bound, boundKey] = [{}, {}];
  for (const key of inInput) {
    put(bound, key, bind[key]);
    put(boundKey, key, bind[key]);
  }
  for (const { name: key, isInKeys } of byReference) {
    put(bound, key, bind[key]);
    put(boundKey, key, isInKeys ? bind[key] : keyValue(bind[key]));
  }
  return { ...tool, self, bound, boundKey };
}

function templateOf(definition: Definition, name: string, boundNames: readonly string[]): Template {
  if (!TOOL_NAME.test(name)) {
    throw misconfigured(
      `${definition.origin}: "${name}" cannot be a tool's name. Set a name of at most 64 letters, digits, _ and -.`,
    );
  }
  const { input, output, origin, hidden = [], openParameters = [] } = definition;
  const isWrapped = !isObjectRoot(input.json);
  const schema = isWrapped ? wrapped("input", input.json) : input.json;
  const keys = Object.keys(schema.properties ?? {});
  const declared = definition.options.bound ?? [];
  const isHidden = (key: string) => hidden.some((each) => each.name === key);
  const stray = declared.find((key) => !isHidden(key) && !keys.includes(key));
  if (stray !== undefined)
    throw misconfigured(
      `${origin}: bound has "${stray}", which is not a parameter. Check its spelling, and that no override has renamed it.`,
    );
  const unreached = boundNames.find(
    (key) => !isHidden(key) && !keys.includes(key) && declaredProperties(input.json).names.has(key),
  );
  if (unreached !== undefined) {
    throw misconfigured(
      `bind.${unreached} cannot reach the ${unreached} of ${origin}, which is inside an object, a list or a union, so the model could set it. ` +
        "Make it a parameter. If it is the model's to set, bind the name only on a toolset that leaves this tool out with except.",
    );
  }
  const inInput = boundNames.filter((key) => keys.includes(key) && !isHidden(key));
  const byReference = boundNames.flatMap((key) => hidden.filter((each) => each.name === key));
  const unbound = declared.filter((key) => !boundNames.includes(key));
  const isFixed = (key: string) => inInput.includes(key) || unbound.includes(key);
  const publicKeys = safeKeys(keys.filter((key) => !isFixed(key)));
  const ownKeys = new Map([...publicKeys].map(([own, shown]) => [shown, own]));
  const inputSchema = withKeys(schema, publicKeys, isFixed);
  const isAsDeclared = !isWrapped && keys.every((key) => publicKeys.get(key) === key);

  let isPrepared = false;
  async function prepare(): Promise<void> {
    await Promise.all([input.prepare(), output?.prepare()]);
    isPrepared = true;
  }

  function parseOpen(sent: unknown, bound: Bound, options?: ParseOptions): MaybeAsync<Checked> {
    const fields = typeof sent === "string" && !sent.trim() ? {} : (sent ?? {});
    if (!isRecord(fields))
      return { faults: [{ path: [], expected: "the arguments must be one JSON object" }] };
    return isAsDeclared && Object.keys(fields).every((key) => ownKeys.has(key))
      ? input.parse(fields, options)
      : parseAltered(fields, bound, options);
  }

  async function parseAltered(
    fields: Record<string, unknown>,
    bound: Bound,
    options?: ParseOptions,
  ): Promise<Checked> {
    const unknownProperty = (key: string): Fault => ({
      path: [key],
      expected: `unknown property (known: ${[...ownKeys.keys()].join(", ") || "none"})`,
    });
    // Checked here, against what the model was shown, so that a bound argument looks like any other unknown one.
    const isUnknown = (key: string) =>
      !ownKeys.has(key) &&
      (inInput.includes(key) || (schema.additionalProperties === false && !schema.patternProperties));
    const unknown = Object.keys(fields).filter(isUnknown);
    const own = Object.fromEntries([
      ...Object.entries(fields).flatMap(([key, value]) =>
        isUnknown(key) ? [] : [[ownKeys.get(key) ?? key, value]],
      ),
      ...inInput.map((key) => [key, toJson(bound[key])]),
    ]);
    const checked = await input.parse(isWrapped ? own.input : own, { ...options, bound: inInput });

    const faults = (checked.faults ?? []).map((fault): Fault => {
      const [key, ...rest] = isWrapped ? ["input", ...fault.path] : fault.path;
      if (key === undefined) return fault;
      if (inInput.includes(key))
        throw misconfigured(
          `${definition.origin}: bind.${key} is wrong: ${rest.length > 0 ? `${placeOf(rest)}: ` : ""}${fault.expected}.`,
        );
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
  const tool: Tool = {
    ...definition,
    spec,
    self: undefined,
    bound: {},
    boundKey: {},
    unbound,
    open: [
      ...openParameters.filter((each) => !isFixed(each.name)),
      ...[...publicKeys.keys()]
        .filter((key) => !openParameters.some((each) => each.name === key))
        .map((name) => ({ name })),
    ],
    prepare: () => (isPrepared ? undefined : prepare()),
    parse(sent, options) {
      checkIsBound(this);
      const parsed = parseOpen(sent, this.bound, options);
      if (hidden.length === 0 || definition.options.input) return parsed;
      return thenIfAsync(parsed, (checked): Checked => {
        if (checked.faults) return checked;
        // Whoever approves the call is to see whose it is.
        const value = {};
        for (const { name: key } of byReference) put(value, key, this.boundKey[key]);
        for (const [key, each] of Object.entries(checked.value ?? {})) put(value, key, each);
        return { value };
      });
    },
  };
  return { tool, inInput, byReference };
}

/** Throws if a tool lacks the value of a parameter that no model may supply. */
export function checkIsBound({ origin, unbound: [name] }: Tool): void {
  if (name !== undefined)
    throw misconfigured(
      `${origin} has no value for its bound parameter "${name}". Give the run or the toolset bind: { ${name} }.`,
    );
}

/** Preconditions are listed so that the model can meet them the first time. */
function describe(definition: Definition): string {
  const { description } = definition;
  const rules = rulesOf(definition).map((rule) => `- ${rule}`);
  return rules.length > 0 ? `${description}\n\nPreconditions:\n${rules.join("\n")}`.trimStart() : description;
}

function rulesOf({ preconditions }: Definition): string[] {
  return preconditions.filter(refuses).flatMap(({ message }) => (typeof message === "string" ? message : []));
}

/** For each key, a distinct one that providers accept: itself where it can be. */
function safeKeys(keys: string[]): Map<string, string> {
  const taken = new Set(keys.filter((key) => PROPERTY_KEY.test(key)));
  const rename = (key: string) => {
    const unaccented = key.normalize("NFD").replace(ACCENTS(), "");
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
  isFixed: (key: string) => boolean,
): JsonSchema {
  const properties = Object.fromEntries(
    [...publicKeys].map(([own, shown]) => [shown, schema.properties?.[own] ?? true]),
  );
  const required = schema.required?.filter((key) => !isFixed(key)).map((key) => publicKeys.get(key) ?? key);
  return { ...schema, properties, ...(required && { required }) };
}
