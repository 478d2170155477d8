import { isRecord } from "../base/type-guards.ts";
import { type Formats, loadFormats } from "./formats.ts";
import { type JsonSchema, resolveRef } from "./json-schema.ts";
import { type Evaluation, evaluate, type Miss, partsOf, type Subschema } from "./keywords.ts";
import { Memo } from "./memo.ts";
import { matches } from "./pattern.ts";
import { type Survey, survey } from "./survey.ts";

/** A keyword that a value misses, and a JSON pointer to the place. */
export interface ValidationError {
  keyword: string;
  instancePath: string;
}

/**
 * Validates against one schema, or any part of it. The schema is interpreted, because a compiled validator tries the
 * branches of a recursive union anew at each level, in exponential time. Here a value meets each branch once.
 */
export class Validator {
  #evaluation: Evaluation | undefined;

  private constructor(
    readonly root: JsonSchema,
    readonly survey: Survey,
    private readonly formats: Formats,
  ) {}

  /** Throws for a schema that is not valid. */
  static async for(root: JsonSchema): Promise<Validator> {
    const surveyed = survey(root);
    return new Validator(root, surveyed, surveyed.hasFormats ? await loadFormats() : {});
  }

  /** Runs synchronous work that asks about the same values many times, and changes none of them. */
  remembering<T>(work: (evaluation: Evaluation) => T): T {
    if (this.#evaluation) return work(this.#evaluation);
    const known = new Memo<readonly Miss[]>();
    const evaluation: Evaluation = {
      formats: this.formats,
      hasGivenUp: false,
      target: (node) => this.#target(node),
      misses: (value, schema) => known.of(schema, value, ENDLESS, () => evaluate(value, schema, evaluation)),
    };
    this.#evaluation = evaluation;
    try {
      return work(evaluation);
    } finally {
      this.#evaluation = undefined;
    }
  }

  misses(value: unknown, schema: Subschema = this.root): readonly Miss[] {
    return this.remembering(({ misses }) => misses(value, schema));
  }

  fits(value: unknown, schema: Subschema = this.root): boolean {
    return this.misses(value, schema).length === 0;
  }

  /** The misses as a flat list, in which a union that does not fit counts once. */
  errors(value: unknown, schema: Subschema = this.root): ValidationError[] {
    return leavesOf(this.misses(value, schema)).map(({ miss, path }) => ({
      keyword: miss.keyword,
      instancePath: path.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""),
    }));
  }

  /** The nodes that speak of a value: these schemas, their references and parts, and the branches that `choose` picks. */
  parts(
    value: unknown,
    schemas: readonly Subschema[],
    choose: (union: readonly JsonSchema[]) => readonly JsonSchema[],
  ): JsonSchema[] {
    return this.remembering((evaluation) => partsOf(value, schemas, evaluation, choose));
  }

  /** The node with its `$ref` followed. */
  follow(node: Subschema): JsonSchema {
    let target = node;
    for (let hops = 0; isRecord(target) && target.$ref && hops < 32; hops++) target = this.#target(target);
    return isRecord(target) ? target : {};
  }

  #target(node: JsonSchema): Subschema {
    return this.survey.targets.get(node) ?? (node.$ref ? resolveRef(this.root, node.$ref) : undefined);
  }
}

/** What a schema gives that leads back to itself without going into the value. */
const ENDLESS: readonly Miss[] = [{ keyword: "type", node: {}, value: undefined }];

/** The misses that hold no others, each with the path to its value. */
export function leavesOf(misses: readonly Miss[], at: readonly string[] = []) {
  const leaves: { miss: Miss; path: readonly string[] }[] = [];
  // The parts of an intersection can each lead to the same misses, and so double them at every level.
  const listed = new Set<readonly Miss[]>();
  function collect(list: readonly Miss[], path: readonly string[]): void {
    if (listed.has(list)) return;
    if (Object(list[0]?.value) === list[0]?.value) listed.add(list);
    for (const miss of list) {
      if (miss.inner) collect(miss.inner, miss.key === undefined ? path : [...path, miss.key]);
      else leaves.push({ miss, path });
    }
  }
  collect(misses, at);
  return leaves;
}

/** The alternatives of a union, or undefined for any other schema. */
export function alternatives(node: JsonSchema): readonly JsonSchema[] | undefined {
  return node.anyOf ?? node.oneOf;
}

/** The schema that governs one property: undefined if the node says nothing, false if it is forbidden. */
export function propertySchema(node: JsonSchema, key: string): Subschema {
  if (node.properties && Object.hasOwn(node.properties, key)) return node.properties[key];
  const matched = Object.entries(node.patternProperties ?? {}).find(([pattern]) => matches(pattern, key));
  return matched ? matched[1] : node.additionalProperties;
}

/** The schema that governs one item of an array. */
export function itemSchema(node: JsonSchema, index: number): Subschema {
  return node.prefixItems?.[index] ?? node.items;
}
