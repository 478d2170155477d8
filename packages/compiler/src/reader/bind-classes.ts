import { createRequire, findSourceMap } from "node:module";
import { pathToFileURL } from "node:url";
import { type Class, type Extracted, type JsonSchema, mapSchema, misconfigured, REVIVE } from "@proviso/core";
import type { DataClass } from "../types/data-class.ts";

type Exports = Record<string, unknown>;
type Importer = (file: string) => Exports | Promise<Exports>;

/** A way to import sources that gives the very modules that `file` gets. Any other would load second copies. */
function importerFor(file: string): Importer | undefined {
  const require = createRequire(file);
  if (require.cache[file]) return require;
  const url = pathToFileURL(file).href;
  // Node has a map under the source's own name only if a loader such as tsx compiled it.
  if (findSourceMap(url)) return (target) => import(/* @vite-ignore */ pathToFileURL(target).href);
  // Vitest keeps modules in its own registry. This is what vi.importActual calls.
  const { __vitest_mocker__: vitest } = globalThis as {
    __vitest_mocker__?: { importActual?(path: string, importer: string): Promise<Exports> };
  };
  const importActual = vitest?.importActual?.bind(vitest);
  return importActual && ((target) => importActual(target, file));
}

/**
 * Links the class marks of a schema read from `file` to the real classes. A class that is out of reach
 * becomes a plain object if it has only data, and is otherwise a `problem`.
 */
export function bindClasses(
  schema: JsonSchema,
  dataClasses: Record<string, DataClass>,
  file: string,
): (Extracted & { schema: JsonSchema }) | { problem: string; key: string } {
  const entries = Object.entries(dataClasses);
  if (entries.length === 0) return { schema };
  const importer = importerFor(file);
  const classes: NonNullable<Extracted["classes"]> = {};
  const plain = new Set<unknown>();
  for (const [key, { name, from, needsInstance }] of entries) {
    if (from && importer) {
      classes[key] = async () => {
        const found = (await importer(from.file))[from.export];
        if (typeof found !== "function")
          throw misconfigured(`${from.file} does not export the class ${name}.`);
        return found as Class;
      };
    } else if (needsInstance) {
      const problem =
        `the class ${name} has methods or non-public members, and cannot be loaded to make an instance. ` +
        "Use an interface, or export the class from a module with no top-level await and run under tsx or vitest";
      return { problem, key };
    } else {
      plain.add(`class:${key}`);
    }
  }
  const unmarked = mapSchema(schema, (node) => {
    const { [REVIVE]: mark, ...rest } = node;
    return plain.has(mark) ? rest : node;
  });
  return { schema: unmarked, ...(plain.size < entries.length && { classes }) };
}
