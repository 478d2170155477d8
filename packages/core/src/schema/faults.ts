import { isRecord } from "../base/type-guards.ts";
import type { JsonSchema } from "./json-schema.ts";
import { declares, type Miss, type Subschema } from "./keywords.ts";
import { brief, toJson } from "./to-json.ts";
import { alternatives, leavesOf, type ValidationError, type Validator } from "./validator.ts";

/** One way in which a value misses its schema. */
export interface Fault {
  path: readonly string[];
  expected: string;
  /** What was there, ready to show. */
  got?: string;
  /** The branch of a union that the object around it was taken for. */
  branch?: string;
}

const MAX_LISTED = 20;

/** Faults as a list for a model to read. */
export function listFaults(faults: readonly Fault[]): string {
  const lines = faults.slice(0, MAX_LISTED).map(({ path, expected, got, branch }) => {
    const place = placeOf(path);
    return `- ${place && `${place}: `}${expected}${got === undefined ? "" : `, got ${got}`}${branch ? ` (in ${branch})` : ""}`;
  });
  if (faults.length > MAX_LISTED) lines.push(`- and ${faults.length - MAX_LISTED} more`);
  return lines.join("\n");
}

/** A path as code would write it. */
export function placeOf(path: readonly string[]): string {
  return path.map((key, at) => (/^\d+$/.test(key) ? `[${key}]` : `${at ? "." : ""}${brief(key)}`)).join("");
}

/** Every fault of a value. A union is reported by the one branch that the value was meant for, if that is clear. */
export function findFaults(value: unknown, validator: Validator): Fault[] {
  return validator.remembering(({ misses }) => {
    const found = misses(value, validator.root);
    return found.length === 0 ? [] : faultsOf(found, validator);
  });
}

function faultsOf(all: readonly Miss[], validator: Validator): Fault[] {
  const faults = new Map<string, Fault>();
  const followed = new Set<Miss>();

  function collect(misses: readonly Miss[], at: readonly string[], branch?: string): void {
    for (const { miss, path } of leavesOf(misses, at)) {
      const union = isUnion(miss) ? (miss.node[miss.keyword] as JsonSchema[]) : [];
      const meant = intendedBranch(miss.value, union, validator);
      if (!meant) {
        const fault = { ...explain(miss, path, validator), ...(branch && { branch }) };
        faults.set(JSON.stringify(fault), fault);
      } else if (!followed.has(miss)) {
        if (typeof miss.value === "object") followed.add(miss);
        const hasRivals = union.filter((each) => validator.follow(each).properties).length > 1;
        const name = hasRivals && isRecord(miss.value) ? brief(describe(meant, validator), 200) : branch;
        collect(validator.misses(miss.value, meant), path, name);
      }
    }
  }

  collect(all, []);
  return [...faults.values()];
}

/** Whether an error is in the property that tells the variants of a union apart. */
export function isOtherVariant({ keyword, instancePath }: ValidationError): boolean {
  return keyword === "const" && instancePath.lastIndexOf("/") === 0;
}

/** The branch of a union that a value misses but was written for: by its type, then its tag, then its keys. */
export function intendedBranch(
  value: unknown,
  union: readonly JsonSchema[],
  validator: Validator,
): JsonSchema | undefined {
  const close = union.filter((branch) => !isOtherKind(validator.misses(value, branch), union, validator));
  if (close.some((branch) => validator.fits(value, branch))) return undefined;
  if (close.length <= 1 || !isRecord(value)) return close.length === 1 ? close[0] : undefined;
  const [best, second] = close
    .map((branch) => {
      const parts = validator.parts(value, [branch], (all) => all);
      const known = Object.keys(value).filter((key) => parts.some((part) => declares(part, key))).length;
      return { branch, known, wrong: own(validator.misses(value, branch)).length };
    })
    .sort((a, b) => b.known - a.known || a.wrong - b.wrong);
  return best?.known && (best.known !== second?.known || best.wrong !== second.wrong)
    ? best.branch
    : undefined;
}

function isOtherKind(
  misses: readonly Miss[],
  union: readonly JsonSchema[],
  validator: Validator,
  outer: readonly Miss[] = [],
): boolean {
  const isTag = ({ keyword }: Miss) => keyword === "const" || (keyword === "enum" && union.length > 2);
  return own(misses).some((miss) => {
    if (miss.inner) return own(miss.inner).some(isTag);
    if (!isUnion(miss)) return ["type", "const", "enum", "false"].includes(miss.keyword);
    const nested = miss.node[miss.keyword] as JsonSchema[];
    const isOther = (branch: JsonSchema) =>
      isOtherKind(validator.misses(miss.value, branch), nested, validator, [...outer, miss]);
    return outer.includes(miss) || nested.every(isOther);
  });
}

/** The misses of a value itself, and one for each of its children that has any. */
function own(misses: readonly Miss[]): Miss[] {
  const all = new Set(misses);
  for (const { keyword, inner = [] } of all) if (keyword === "part") for (const miss of inner) all.add(miss);
  return [...all].filter(({ keyword }) => keyword !== "part");
}

function isUnion({ keyword }: Miss): boolean {
  return keyword === "anyOf" || keyword === "oneOf";
}

function explain(miss: Miss, path: readonly string[], validator: Validator): Fault {
  const { keyword, node, key = "" } = miss;
  if (keyword === "required")
    return {
      path: [...path, key],
      expected: `missing; expected ${describe(node.properties?.[key], validator)}`,
    };
  if (keyword === "additionalProperties") return { path: [...path, key], expected: unknownProperty([node]) };
  if (keyword === "propertyNames") {
    const [why] = leavesOf(validator.misses(key, node.propertyNames as Subschema));
    return {
      path: [...path, key],
      expected: `as a name, ${why && explain(why.miss, [], validator).expected}`,
    };
  }
  const got = shown(miss.value);
  if (keyword === "format")
    return { path, expected: `expected a valid ${node.format}${EXAMPLES[node.format ?? ""] ?? ""}`, got };
  return { path, expected: miss.message ?? `expected ${describe(node, validator)}`, got };
}

/** What to say of a property that none of these nodes has. */
export function unknownProperty(nodes: readonly JsonSchema[]): string {
  const known = new Set(nodes.flatMap(({ properties = {} }) => Object.keys(properties)));
  return `unknown property (known: ${[...known].join(", ") || "none"})`;
}

/** A value as a fault quotes it. */
export function shown(value: unknown): string {
  return brief(JSON.stringify(toJson(value)) ?? "nothing");
}

const EXAMPLES: Record<string, string> = {
  "date-time": " such as 2030-01-31T09:00:00Z",
  date: " such as 2030-01-31",
};

/** What a schema takes, in a few words. */
export function describe(schema: Subschema, validator: Validator, depth = 0): string {
  const node = validator.follow(schema);
  const choices = node.enum ?? ("const" in node ? [node.const] : undefined);
  if (choices) return brief(choices.map((choice) => JSON.stringify(choice)).join(" | "), 400);
  const union = depth < 3 && alternatives(node);
  if (union) return union.map((branch) => describe(branch, validator, depth + 1)).join(" | ");
  if (node.properties && depth < 3) {
    const fields = Object.entries(node.properties).map(([key, property]) => {
      const tag = isRecord(property) && "const" in property ? `: ${JSON.stringify(property.const)}` : "";
      return `${key}${node.required?.includes(key) ? "" : "?"}${tag}`;
    });
    return `{ ${fields.join(", ")} }`;
  }
  return [node.type ?? "a value"].flat().join(" | ");
}
