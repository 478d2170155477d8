import { Console } from "node:console";
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { isRecord, messageOf, misconfigured, type Toolset, toolset } from "@proviso/core";

/** The tools of a module's default export: a class, an instance, a toolset, or a list of them. */
export async function loadTools(file: string): Promise<Toolset> {
  // Specs need no constructor to have run, so a class stands for its instances.
  const sources = [await loadDefault(file)]
    .flat()
    .map((source) =>
      typeof source === "function" && source.prototype ? Object.create(source.prototype) : source,
    );
  return toolsetOf(file)(sources);
}

/** tsx gives CommonJS code its own copy of Proviso, and only that copy knows what its decorators recorded. */
function toolsetOf(file: string): typeof toolset {
  const require = createRequire(resolve(file));
  try {
    return require.cache[require.resolve("proviso")]?.exports.toolset ?? toolset;
  } catch {
    return toolset;
  }
}

/** The default export of a TypeScript or JavaScript module. What the module logs goes to stderr. */
async function loadDefault(file: string): Promise<unknown> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw misconfigured(`There is no file ${file}.`);
  const [esm, cjs] = await Promise.all([import("tsx/esm/api"), import("tsx/cjs/api")]);
  esm.register();
  cjs.register();
  globalThis.console = new Console(process.stderr);

  let loaded: unknown;
  try {
    loaded = (await import(pathToFileURL(resolve(file)).href)).default;
  } catch (error) {
    throw misconfigured(`Cannot load ${file}: ${messageOf(error).replace(/\s*\n\s*/g, " ")}`, error);
  }
  // A module compiled to CommonJS has its whole `exports` as its default.
  const exported = isRecord(loaded) && loaded.__esModule ? loaded.default : loaded;
  if (Object(exported) === exported) return exported;
  throw misconfigured(
    `${file} must export a class, an instance, a toolset or a list of them as its default.`,
  );
}
