import { messageOf, misconfigured } from "../base/errors.ts";
import { type Class, SHOWN_ONLY, VALIDATION } from "./extraction.ts";
import { type Fault, shown } from "./faults.ts";
import { fingerprint } from "./fingerprint.ts";
import { type JsonSchema, mapSchema } from "./json-schema.ts";
import { LIBRARY_MS, withinCpu } from "./time-limit.ts";

/** What class-validator says of one property. */
interface Failure {
  property?: string;
  value?: unknown;
  constraints?: Record<string, string>;
  children?: Failure[];
}

interface Made {
  instance: Record<string, unknown>;
  json: Record<string, unknown>;
  /** The JSON with its dates, ids and instances made. */
  revived: Record<string, unknown>;
  path: readonly string[];
  /** One of its rules is a regular expression, which may backtrack. */
  hasPattern: boolean;
}

/** A schema without the keywords that only tell of class-validator's rules, which hold after the app's transforms. */
export function withoutShownRules(schema: JsonSchema): JsonSchema {
  return mapSchema(schema, (node) => {
    if (typeof node[SHOWN_ONLY] !== "string") return node;
    const keywords = node[SHOWN_ONLY].split(" ");
    const checked: JsonSchema = Object.fromEntries(
      Object.entries(node).filter(([keyword]) => !keywords.includes(keyword)),
    );
    if (!keywords.includes("integer") || !checked.type) return checked;
    const types = [checked.type].flat().map((type) => (type === "integer" ? "number" : type));
    return { ...checked, type: types.length === 1 ? types[0] : types };
  });
}

/** Makes the instances in one input with the app's class-transformer, and checks them with its class-validator. */
export class ValidatedClasses {
  readonly #made: Made[] = [];
  readonly #faults: Fault[] = [];

  constructor(private readonly classes: Record<string, Class>) {}

  /** The instance for an object whose schema, `node`, marks it with `key`. It is finished by {@link check}. */
  make(key: string, node: JsonSchema, parts: Omit<Made, "instance" | "hasPattern">): unknown {
    const type = this.classes[key] ?? classNamed(key, node);
    const plainToInstance: unknown = this.classes[VALIDATION.plainToInstance];
    try {
      const json = structuredClone(parts.json);
      const instance =
        typeof plainToInstance === "function"
          ? plainToInstance(type, json)
          : Object.assign(Reflect.construct(type, []), json);
      this.#made.push({ ...parts, instance, hasPattern: /pattern/.test(JSON.stringify(node.properties)) });
      return instance;
    } catch (error) {
      this.#faults.push({ path: parts.path, expected: `could not be read: ${messageOf(error)}` });
      return parts.revived;
    }
  }

  /** Runs the validators, innermost first, and gives their faults. */
  async check(): Promise<Fault[]> {
    for (const made of this.#made) {
      try {
        // As under a ValidationPipe, `@IsDateString() at: Date` sees text. The method then gets what its types say.
        let failures = await this.#validate(made);
        if (adoptRevived(made) && failures.length > 0) {
          const again = await this.#validate(made);
          failures = failures.filter(({ property }) => again.some((each) => each.property === property));
        }
        this.#faults.push(...faultsOf(failures, made.path));
      } catch (error) {
        this.#faults.push({ path: made.path, expected: `could not be checked: ${messageOf(error)}` });
        // Each instance around it would run the same rule again.
        if (made.hasPattern) break;
      }
    }
    // A nested instance is checked on its own, and again by `@ValidateNested`.
    return [...new Map(this.#faults.map((fault) => [`${fault.path} ${fault.expected}`, fault])).values()];
  }

  async #validate({ instance, hasPattern }: Made): Promise<Failure[]> {
    const validate: unknown = this.classes[VALIDATION.validate];
    if (typeof validate !== "function") return [];
    const run = () => validate(instance, { forbidUnknownValues: false });
    const limited = hasPattern ? withinCpu(LIBRARY_MS, run) : { value: run() };
    if (!limited) throw new Error("matching its patterns took too long");
    return limited.value;
  }
}

/** Puts dates, ids and instances in the fields that no transform has changed. Says whether there were any. */
function adoptRevived({ instance, json, revived }: Made): boolean {
  const adopted = Object.keys(json).filter((key) => {
    if (fingerprint(typesIn(revived[key])) === fingerprint(typesIn(json[key]))) return false;
    return [json[key], revived[key]].some((form) => fingerprint(form) === fingerprint(instance[key]));
  });
  for (const key of adopted) instance[key] = revived[key];
  return adopted.length > 0;
}

function typesIn(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(typesIn);
  const type = Object(value).constructor;
  return type === Object && value ? Object.values(value).map(typesIn) : type?.name;
}

function faultsOf(failures: readonly Failure[], at: readonly string[]): Fault[] {
  return failures.flatMap(({ property, value, constraints = {}, children = [] }) => {
    const path = property === undefined ? at : [...at, property];
    const got = value === undefined ? {} : { got: shown(value) };
    return [
      ...Object.values(constraints).map((expected) => ({ path, expected, ...got })),
      ...faultsOf(children, path),
    ];
  });
}

/** A class that cannot be imported, as class-validator's global record of decorators has it. */
function classNamed(key: string, { properties = {} }: JsonSchema): Class {
  const { classValidatorMetadataStorage: storage } = globalThis as {
    classValidatorMetadataStorage?: { validationMetadatas: Map<Class, { propertyName?: string }[]> };
  };
  // Compilers rename a class that refers to itself or shadows another: _Order, Order2, Order_1.
  const stem = (name: string) => name.replace(/^answer\.|^_|_?\d+$/g, "");
  const known = storage?.validationMetadatas instanceof Map ? [...storage.validationMetadatas] : [];
  const alike = known.filter(([type]) => stem(String(type.name)) === stem(key));
  const fitting = alike.filter(([, rules]) =>
    rules.every(({ propertyName }) => !propertyName || propertyName in properties),
  );
  const [only] =
    [alike, fitting, fitting.filter(([type]) => type.name === key)].find(({ length }) => length === 1) ?? [];
  if (only) return only[0];
  throw misconfigured(
    `The validators of ${stem(key)} cannot be run, since ${alike.length > 0 ? "several classes have that name" : "the class cannot be found"}. ` +
      "Export it from a module of this project that has no top-level await. If it is a package's, import it as a value. " +
      "If the program imports its file only for types, load that file too, or run `proviso embed` after the build.",
  );
}
