import { isRecord } from "../base/type-guards.ts";
import { treated, treatmentsOf } from "./app-serialiser.ts";
import { ON_REQUEST, REVIVE } from "./extraction.ts";
import type { JsonSchema } from "./json-schema.ts";

/** How to read the properties of one object. */
export interface Fields {
  /** It is known to be an ORM's row, in which a query decides which fields are there. */
  isRow: boolean;
  /** It is a Mongoose document, so the plain objects in it are rows too. */
  isDocument: boolean;
  keys(): string[];
  read(key: string, schema: JsonSchema): { value?: unknown; is?: "hidden" | "missing" | "transformed" };
}

/** The properties of an object or a Map, as they are. */
export function plainFields(source: object): Fields {
  const isMap = source instanceof Map;
  return {
    isRow: false,
    isDocument: false,
    keys: () => (isMap ? [...source.keys()].map(String) : Object.keys(source)),
    read(key) {
      const value = isMap ? source.get(key) : (source as Record<string, unknown>)[key];
      return value === undefined && !(key in source) ? { is: "missing" } : { value };
    },
  };
}

/** The properties of a tool's result as the app would send them: through its `toJSON`, or else class-transformer. */
export function resultFields(source: object, isInDocument: boolean): Fields {
  const own = plainFields(source);
  if (source instanceof Map) return own;
  const isDocument = "$isMongooseDocumentPrototype" in source;
  const serialised: unknown = "toJSON" in source && typeof source.toJSON === "function" && source.toJSON();
  const shown = isRecord(serialised) ? plainFields(serialised) : undefined;
  const treatmentOf = treatmentsOf(source);
  return {
    isRow: isDocument || isInDocument || isTypeormEntity(source),
    isDocument,
    keys: (shown ?? own).keys,
    read(key, schema) {
      const isRequested = ON_REQUEST in schema;
      const treatment = treatmentOf?.(key) ?? {};
      if (treatment.hidden === "excluded" || (treatment.hidden && !isRequested)) return { is: "hidden" };
      // To read the relation itself would run a query. TypeORM keeps one that is loaded under this name.
      if (schema[REVIVE] === "lazy") return own.read(`__${key}__`, schema);
      if (shown && !isRequested) {
        const found = shown.read(key, schema);
        return found.value === undefined && key in source ? { is: "hidden" } : found;
      }
      const found = own.read(key, schema);
      if (!treatment.transform || found.is) return found;
      const value = treated(treatment, found.value, source);
      return { value, is: value === undefined ? "hidden" : "transformed" };
    },
  };
}

/** TypeORM keeps its record of decorators in a global, so this holds however the entity was declared to be returned. */
function isTypeormEntity(value: object): boolean {
  const { typeormMetadataArgsStorage: storage } = globalThis as {
    typeormMetadataArgsStorage?: { tables: { target: unknown }[] };
  };
  return (
    !!storage &&
    value.constructor !== Object &&
    storage.tables.some(({ target }) => target === value.constructor)
  );
}
