import { type JsonSchema, misconfigured } from "@proviso/core";
import type * as Tjs from "typescript-json-schema";

export type { ts as TS } from "typescript-json-schema";

let library: typeof Tjs | undefined;

/** The compiler that typescript-json-schema brings, whatever version the project has. Set by {@link loadCompiler}. */
export let ts: typeof Tjs.ts;

/** Loads the compiler. It is slow to load, so this waits for a cache miss. */
export function loadCompiler(): typeof Tjs {
  // Not imported, since webpack would follow an imported createRequire and bundle the compiler.
  const { createRequire } = process.getBuiltinModule("node:module");
  try {
    library ??= createRequire(import.meta.url)("typescript-json-schema") as typeof Tjs;
  } catch (error) {
    const advice =
      "Proviso cannot read types here, since a bundle holds no compiler. Add proviso/plugin to the bundler, so that " +
      "the schemas are in the bundle. If this is no bundle, reinstall Proviso.";
    throw misconfigured(advice, error);
  }
  // The module gives each export through a getter, which is slow where it is read millions of times.
  ts ??= { ...library.ts };
  return library;
}

/** The library has no public way to convert a type that lacks a name. This is why its version is pinned. */
interface PrivateGenerator {
  getDefinitionForRootType(type: Tjs.ts.Type, alias: undefined, into: JsonSchema): JsonSchema;
}

/**
 * Converts a primitive with typescript-json-schema. It is given no declarations, because it
 * executes a `require(...)` that it finds in a doc tag.
 */
export function scalarSchema(checker: Tjs.ts.TypeChecker, type: Tjs.ts.Type): JsonSchema {
  const { JsonSchemaGenerator, getDefaultArgs } = loadCompiler();
  const generator = new JsonSchemaGenerator([], {}, {}, {}, checker, getDefaultArgs());
  return (generator as unknown as PrivateGenerator).getDefinitionForRootType(type, undefined, {});
}
