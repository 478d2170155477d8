import type { Ajv2020, ErrorObject, ValidateFunction } from "ajv/dist/2020.js";
import { messageOf, misconfigured } from "../errors.ts";
import { isRecord, type JsonSchema, resolveRef } from "./json-schema.ts";

let loading: Promise<Ajv2020> | undefined;

async function loadAjv(): Promise<Ajv2020> {
  const [{ Ajv2020 }, formats] = await Promise.all([import("ajv/dist/2020.js"), import("ajv-formats")]);
  const ajv = new Ajv2020({
    allErrors: true,
    verbose: true,
    strict: false,
    strictNumbers: true,
    ownProperties: true,
    addUsedSchema: false,
    logger: false,
  });
  // A CommonJS default export, which loaders unwrap to different depths.
  const addFormats = (formats.default.default ?? formats.default) as typeof formats.default.default;
  addFormats(ajv);
  return ajv;
}

/** Validates against one schema, or any part of it. */
export class Validator {
  readonly #compiled = new Map<JsonSchema, ValidateFunction>();

  private constructor(
    private readonly ajv: Ajv2020,
    readonly root: JsonSchema,
  ) {}

  /** Throws for a schema that is not valid. */
  static async for(root: JsonSchema): Promise<Validator> {
    loading ??= loadAjv();
    const validator = new Validator(await loading, root);
    validator.#compile(root);
    return validator;
  }

  errors(value: unknown, node = this.root): ErrorObject[] {
    const validate = this.#compile(node);
    return validate(value) ? [] : (validate.errors ?? []);
  }

  /** The node with its `$ref` followed. */
  follow(node: JsonSchema | boolean | undefined): JsonSchema {
    let target = isRecord(node) ? node : {};
    for (let hops = 0; target.$ref && hops < 32; hops++) target = resolveRef(this.root, target.$ref) ?? {};
    return target;
  }

  #compile(node: JsonSchema): ValidateFunction {
    let validate = this.#compiled.get(node);
    if (validate) return validate;
    // Every reference is into the root's $defs, so a part needs only those to stand alone.
    const whole = this.root.$defs ? { ...node, $defs: this.root.$defs } : node;
    try {
      validate = this.ajv.compile(whole);
    } catch (error) {
      throw misconfigured(`A schema is not valid JSON Schema: ${messageOf(error)}`, error);
    } finally {
      this.ajv.removeSchema(whole);
    }
    this.#compiled.set(node, validate);
    return validate;
  }
}

/** The alternatives of a union, or undefined for any other schema. */
export function alternatives(node: JsonSchema): readonly JsonSchema[] | undefined {
  return node.anyOf ?? node.oneOf;
}

/** The schema that governs one property: undefined if the node says nothing, false if it is forbidden. */
export function propertySchema(node: JsonSchema, key: string): JsonSchema | boolean | undefined {
  if (node.properties && Object.hasOwn(node.properties, key)) return node.properties[key];
  const matched = Object.entries(node.patternProperties ?? {}).find(([pattern]) =>
    new RegExp(pattern, "u").test(key),
  );
  return matched ? matched[1] : node.additionalProperties;
}

/** The schema that governs one item of an array. */
export function itemSchema(node: JsonSchema, index: number): JsonSchema | boolean | undefined {
  return node.prefixItems?.[index] ?? node.items;
}
