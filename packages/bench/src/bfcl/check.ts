import assert from "node:assert/strict";
import { type Toolset, toolset } from "proviso";
import type { Arguments, Case, DataType } from "./cases.ts";
import { breaches, defaultOf, fieldsOf } from "./contradictions.ts";
import { methodName } from "./generate.ts";

/** An instance of a generated class. */
export interface Service {
  received: Arguments[];
}

/** What became of a call. Only one that contradicts its spec may be refused or repaired. */
export type Outcome = "delivered" | "refused" | "repaired";

const JSON_TYPES: Record<string, string> = { float: "number", dict: "object", tuple: "array" };

/** Throws unless the spec says all that the data does, and no more, and each call has a right outcome. */
export async function check(each: Case, service: Service): Promise<Outcome[]> {
  const tools = toolset(service);
  const expected = { ...each.parameters, description: undefined };
  assert.deepEqual(comparable(tools.specs()), [
    comparable({
      name: methodName(each),
      description: each.description.trim(),
      inputSchema: schemaOf(expected, true),
    }),
  ]);
  assert.ok(each.calls.length > 0, "The answer key has no call of this function.");
  const outcomes: Outcome[] = [];
  for (const call of each.calls) outcomes.push(await checkCall(each, call, tools, service));
  return outcomes;
}

async function checkCall(
  each: Case,
  call: Arguments,
  tools: Toolset,
  { received }: Service,
): Promise<Outcome> {
  const sent = Object.fromEntries(Object.entries(call).map(([key, value]) => [shownKey(key), value]));
  const { ok, text } = await tools.call(methodName(each), structuredClone(sent));
  const arrived = received
    .splice(0)
    .map((args) => Object.fromEntries(Object.entries(args).filter(([, value]) => value !== undefined)));
  if (breaches(call, each.parameters).length === 0) {
    assert.ok(ok, `${JSON.stringify(call)} was refused: ${text}`);
    assert.deepEqual(arrived, [call]);
    return "delivered";
  }
  assert.equal(arrived.length, ok ? 1 : 0, `${JSON.stringify(call)} gave: ${text}`);
  const passedOn = arrived.flatMap((args) => breaches(args, each.parameters));
  assert.deepEqual(passedOn, []);
  return ok ? "repaired" : "refused";
}

/** Providers allow only ASCII in a parameter's name, so the model is shown it without accents. */
function shownKey(key: string): string {
  return key.normalize("NFD").replace(/\p{M}/gu, "");
}

function schemaOf(type: DataType, isRoot = false): object {
  const fields = fieldsOf(type);
  const name = (key: string) => (isRoot ? shownKey(key) : key);
  const isClosed = isRoot || fields.length > 0;
  return {
    type: type.type === "any" ? undefined : (JSON_TYPES[type.type] ?? type.type),
    description: type.description?.trim() || undefined,
    default: defaultOf(type),
    ...(type.enum && enumOf([...new Set(type.enum)])),
    items: type.items && schemaOf(type.items),
    required: type.required?.length ? type.required.map(name) : undefined,
    ...(type.type === "dict" && { additionalProperties: isClosed ? false : {} }),
    ...(isClosed && {
      properties: Object.fromEntries(fields.map(([key, field]) => [name(key), schemaOf(field)])),
    }),
  };
}

function enumOf(choices: unknown[]): object {
  return choices.length === 1 ? { const: choices[0] } : { enum: choices };
}

/** Without undefined properties, and with required lists sorted, as their order means nothing. */
function comparable(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value), (key, child) =>
    key === "required" && Array.isArray(child) ? child.toSorted() : child,
  );
}
