import { type Class, type Extracted, type JsonSchema, mapSchema, misconfigured, REVIVE } from "@proviso/core";
import type { DataClass } from "../types/data-class.ts";
import { moduleLoader, type RunningModule } from "./module-loader.ts";

/**
 * Links the class marks of a schema read from a running module to the real classes. A class that is out of reach
 * becomes a plain object if it has only data, and is otherwise a `problem`.
 */
export function bindClasses(
  schema: JsonSchema,
  dataClasses: Record<string, DataClass>,
  running: RunningModule,
): (Extracted & { schema: JsonSchema }) | { problem: string; key: string } {
  const entries = Object.entries(dataClasses);
  if (entries.length === 0) return { schema };
  const loader = moduleLoader(running);
  const classes: NonNullable<Extracted["classes"]> = {};
  const plain = new Set<unknown>();
  for (const [key, { name, from, needsInstance }] of entries) {
    const load = from && loader(from.file);
    if (from && load) {
      classes[key] = async () => {
        const found = (await load())[from.export];
        if (typeof found !== "function")
          throw misconfigured(`${from.file} does not export the class ${name}.`);
        return found as Class;
      };
    } else if (needsInstance) {
      const problem =
        `the class ${name} has methods or non-public members, and cannot be loaded to make an instance. ` +
        "Use an interface, or export the class from a module of this project that has no top-level await";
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
