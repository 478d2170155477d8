import { toJson } from "./to-json.ts";

/** The part of class-transformer's record of decorators that says what `instanceToPlain` gives. */
interface Storage {
  getStrategy(type: unknown): string;
  getExcludedProperties(type: unknown, direction: number): string[];
  getExposedMetadatas(type: unknown): { propertyName: string; options?: Options }[];
  findTransformMetadatas(type: unknown, key: string, direction: number): Transform[];
}

interface Options {
  groups?: string[];
  toClassOnly?: boolean;
}

interface Transform {
  options?: Options;
  transformFn(context: { value: unknown; key: string; obj: object; type: number; options: object }): unknown;
}

/** What the app's serialiser does with one property of an instance. */
interface Treatment {
  /** `"grouped"` is hidden too, unless a tool asks for it. */
  hidden?: "excluded" | "grouped";
  transform?(value: unknown, owner: object): unknown;
}

const TO_PLAIN = 1;

const byPrototype = new WeakMap<object, (key: string) => Treatment>();

/**
 * The copies of class-transformer that the app has loaded. Each has a record of its own, so importing the library here
 * could give an empty one. In a bundle there are none, and only the decorators of the declared types are heeded.
 */
function storages(): Storage[] {
  const cache = process.getBuiltinModule("node:module")?.createRequire(process.execPath || "/").cache ?? {};
  return Object.keys(cache)
    .filter((file) => /class-transformer[\\/](cjs[\\/])?storage\.js$/.test(file))
    .flatMap((file) => cache[file]?.exports.defaultMetadataStorage ?? []);
}

/** How class-transformer treats the properties of a value, by the decorators of the class that it really has. */
export function treatmentsOf(value: object): ((key: string) => Treatment) | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || typeof prototype?.constructor !== "function") return undefined;
  let treatmentOf = byPrototype.get(prototype);
  if (!treatmentOf) {
    const [all, known] = [storages(), new Map<string, Treatment>()];
    treatmentOf = (key) => {
      if (all.length === 0) return {};
      if (!known.has(key))
        known.set(key, Object.assign({}, ...all.map((each) => read(each, prototype.constructor, key))));
      return known.get(key) as Treatment;
    };
    byPrototype.set(prototype, treatmentOf);
  }
  return treatmentOf;
}

function read(storage: Storage, type: unknown, key: string): Treatment {
  const exposed = storage
    .getExposedMetadatas(type)
    .findLast(({ propertyName, options }) => propertyName === key && !options?.toClassOnly);
  if (storage.getExcludedProperties(type, TO_PLAIN).includes(key)) return { hidden: "excluded" };
  if (!exposed && storage.getStrategy(type) === "excludeAll") return { hidden: "excluded" };
  const transforms = storage
    .findTransformMetadatas(type, key, TO_PLAIN)
    .filter(({ options }) => !options?.groups?.length);
  const transform = (first: unknown, obj: object) =>
    transforms.reduce(
      (value, { transformFn }) => transformFn({ value, key, obj, type: TO_PLAIN, options: {} }),
      first,
    );
  return {
    ...(exposed?.options?.groups?.length && { hidden: "grouped" }),
    ...(transforms.length > 0 && { transform }),
  };
}

/** A property's value as the app would send it. One whose transform fails is left out, as that may be meant to mask it. */
export function treated({ transform }: Treatment, value: unknown, owner: object): unknown {
  try {
    return transform ? transform(value, owner) : value;
  } catch {
    return undefined;
  }
}

/** Any value as JSON, without what the app's serialiser hides. */
export function toVisibleJson(value: unknown): unknown {
  return toJson(value, [], undefined, (owner, key) => {
    const treatment = treatmentsOf(owner)?.(key) ?? {};
    return treatment.hidden ? undefined : treated(treatment, Reflect.get(owner, key), owner);
  });
}
