import { misconfigured } from "../base/errors.ts";
import { nearest } from "../base/options.ts";
import { isRecord } from "../base/type-guards.ts";
import { ambient, type Subject } from "../context/ambient.ts";
import type { CallRecord } from "../context/events.ts";
import { applying } from "../schema/applying.ts";
import type { ExtractedMethod } from "../schema/extraction.ts";
import type { JsonSchema } from "../schema/json-schema.ts";
import type { Received } from "./defaults.ts";
import { warnOfUnknownDefault } from "./rule-reads.ts";

/** A subject whose method may have filled in some arguments itself. */
export interface SubjectWithDefaults extends Subject {
  origin?: string;
  received?(): Received;
}

type Named = Pick<CallRecord, "input" | "parameter">;

/** A call's argument, by its name or a path such as `"order.id"`. A lone object goes by its parameter's name too. */
export function argumentAt(named: Named, path: string): unknown {
  return keysOf(named, path).reduce(childAt, named.input ?? {});
}

function keysOf({ input = {}, parameter }: Named, path: string): string[] {
  const keys = Object.hasOwn(input, path) ? [path] : path.split(".");
  if (keys[0] === parameter && !Object.hasOwn(input, keys[0] as string)) keys.shift();
  return keys;
}

/** In a list, a key reads that property of each item. */
function childAt(value: unknown, key: string): unknown {
  if (Array.isArray(value) || value instanceof Set) return [...value].map((item) => childAt(item, key));
  if (value instanceof Map) return value.get(key);
  return isRecord(value) ? value[key] : undefined;
}

/** The arguments of the call that is being checked. Throws for a path that it cannot have, which would check nothing. */
export function subjectArguments(where: string, paths: readonly string[]): unknown[] {
  const subject: SubjectWithDefaults | undefined = ambient.getStore()?.subject;
  const named = subject?.named() ?? {};
  if (subject) noteDefaultsAt(paths, subject);
  return paths.map((path) => {
    const value = argumentAt(named, path);
    const known = subject && isNothing(value) && namesInPlaceOf(path, named, subject);
    if (known)
      throw misconfigured(
        `${where}: the call has no argument "${path}". It has: ${nearest(path, new Set(known)).join(", ") || "none"}.`,
      );
    return value;
  });
}

/** Warns if a path leads to a default that is unknown, and notes those that must not change before the body runs. */
function noteDefaultsAt(
  paths: readonly string[],
  { origin = "A method", received }: SubjectWithDefaults,
): void {
  const call = received?.();
  if (!call) return;
  const names = paths.flatMap((path) => path.split("."));
  for (const each of call.unknown) if (names.includes(each.name)) warnOfUnknownDefault(origin, each);
  call.readByName = new Set([...(call.readByName ?? []), ...names]);
}

function isNothing(value: unknown): boolean {
  return value === undefined || (Array.isArray(value) && value.every(isNothing));
}

/** What could have been written, if a path leads nowhere in any call. Nothing, if it is only absent from this one. */
function namesInPlaceOf(path: string, named: Named, subject: Subject): string[] | undefined {
  const { schema, bound, unread = [] } = subject.shape();
  if (fieldsOf([schema], schema).has(path)) return undefined;
  const keys = keysOf(named, path);
  const [first = ""] = keys;
  if (unread.includes(first)) return undefined;
  // A bound value may have no schema, so it has to show the path itself.
  const isShown = bound.includes(first) && !fieldsOf([schema], schema).has(first);
  let schemas: unknown[] = [schema];
  for (const [at, key] of keys.entries()) {
    const before = keys.slice(0, at);
    const prefixed = (names: Iterable<string>) => [...names].map((name) => [...before, name].join("."));
    if (isShown) {
      const holder = before.reduce(childAt, named.input);
      if (!isRecord(holder) || holder instanceof Set || holder instanceof Map) return undefined;
      if (key in holder) continue;
      return prefixed(Object.keys(holder));
    }
    const fields = fieldsOf(schemas, schema);
    const field = fields.get(key);
    if (field) schemas = field;
    else if (at === 0 && !(named.parameter && path.startsWith(`${named.parameter}.`)))
      return [...fields.keys(), ...bound, ...unread, ...(named.parameter ? [named.parameter] : [])];
    else {
      const nodes = itemsOf(schemas, schema);
      const entries = nodes.flatMap((node) => [
        node.additionalProperties,
        ...Object.values(node.patternProperties ?? {}),
      ]);
      // The property of a record's entries is no key of the record.
      const isKey = entries.some((entry) => entry) && !fieldsOf(entries, schema).has(key);
      if (!isKey && nodes.some(saysWhatItHas)) return prefixed(fields.keys());
      schemas = entries;
    }
  }
  return undefined;
}

function saysWhatItHas({ type = [], properties, additionalProperties }: JsonSchema): boolean {
  const isScalar = [type].flat().some((each) => /^(string|number|integer|boolean)$/.test(each));
  return isScalar || !!properties || additionalProperties !== undefined;
}

/** What applies to a value or, if it is a list, to its items. */
function itemsOf(schemas: readonly unknown[], root: JsonSchema): JsonSchema[] {
  const nodes = new Set(applying(schemas, root));
  for (const { items, prefixItems } of nodes)
    for (const node of applying([items, prefixItems].flat(), root)) nodes.add(node);
  return [...nodes];
}

/** The properties that any of these schemas declares, each with its schemas. */
function fieldsOf(schemas: readonly unknown[], root: JsonSchema): Map<string, unknown[]> {
  const fields = new Map<string, unknown[]>();
  for (const { properties = {} } of itemsOf(schemas, root))
    for (const [key, field] of Object.entries(properties))
      fields.set(key, [...(fields.get(key) ?? []), field]);
  return fields;
}

/** A method's arguments, by the names of its parameters. */
export function byName(parameters: ExtractedMethod["parameters"], args: readonly unknown[]) {
  return Object.fromEntries(parameters.map(({ name, rest }, at) => [name, rest ? args.slice(at) : args[at]]));
}
