import { Console } from "node:console";
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inertLine, isRecord, messageOf, misconfigured, type Toolset, toolset } from "@proviso/core";
import { divertStdout } from "@proviso/mcp";

const TOOLS = "a class, an instance, a toolset or a list of them";

type Exports = Record<string, unknown>;

/**
 * Does work in which a user's file runs. What the file prints goes to stderr. If it ends the process, its exit code
 * must not pass for the command's verdict.
 */
export async function hosting<T>(file: string, work: () => Promise<T>): Promise<T> {
  const endedEarly = () => {
    const causes = "It threw in the background, called process.exit, or awaits something that never comes.";
    console.error(`proviso: ${inertLine(file, 1000)} ended the process. ${causes}`);
    process.exitCode = 2;
  };
  const { restore } = divertStdout();
  globalThis.console = new Console(process.stderr);
  process.once("exit", endedEarly);
  try {
    return await work();
  } finally {
    process.off("exit", endedEarly);
    restore();
  }
}

/** The tools of a module's default export or, if it has none, of its named exports. */
export async function loadTools(file: string): Promise<Toolset> {
  const { exports } = await loadModule(file);
  if (exports.default !== undefined) {
    const exported = defaultOf(file, exports, TOOLS);
    if ("then" in exported)
      throw misconfigured(`${file} exports a call, not tools. To see its tools, use proviso plan.`);
    return toolsetFor(file)([exported].flat().map(withoutConstructing));
  }
  const named = namedSources(file, exports);
  try {
    return toolsetFor(file)([...named.keys()].map(withoutConstructing));
  } catch (error) {
    if (named.size === 1) throw error;
    const read = `These exports were read together: ${namesOf(named).join(", ")}. To choose among them, give the file a default export.`;
    throw misconfigured(`${messageOf(error)}\n${read}`, error);
  }
}

/** The named exports that have tools, and the items of lists that do, each with its export's name. There is at least one. */
function namedSources(file: string, exports: Exports): Map<object, string> {
  const own = toolsetFor(file)([]).constructor as typeof Toolset;
  const found = new Map<object, string>();
  for (const [name, exported] of Object.entries(exports)) {
    try {
      for (const value of [exported].flat() as object[])
        if (Object(value) === value && own.isSource(withoutConstructing(value))) found.set(value, name);
    } catch {
      // A proxy, as around checked settings, may throw for a property that it lacks.
    }
  }
  // An instance or a subclass has the tools of its class already.
  const all = [...found.keys()];
  for (const type of all.filter(isClass))
    if (all.some((other) => (isClass(other) ? other.prototype : other) instanceof type)) found.delete(type);
  if (found.size > 0) return found;
  throw misconfigured(
    `${file} must export ${TOOLS}. It has no default export, and none of its named exports has tools.`,
  );
}

function namesOf(named: Map<object, string>): string[] {
  return [...new Set(named.values())];
}

function isClass(source: unknown): source is new () => object {
  return typeof source === "function" && !!source.prototype;
}

/** Specs need no constructor to have run, so a class stands for its instances. */
function withoutConstructing(source: object): object {
  return isClass(source) ? Object.create(source.prototype) : source;
}

function toolsetFor(file: string): typeof toolset {
  return copyFor<{ toolset: typeof toolset }>(file, "proviso")?.toolset ?? toolset;
}

/**
 * A module's default export, ready to be called: each class in it is constructed. Named exports are not served, since
 * a service that is exported for other code would then be open to a client.
 */
export async function loadServices(file: string): Promise<object[]> {
  const { exports } = await loadModule(file);
  if (exports.default === undefined) {
    const names = namesOf(namedSources(file, exports));
    const chosen = names.length === 1 ? names[0] : `[${names.join(", ")}]`;
    throw misconfigured(
      `${file} has no default export, and only that is served. Name what a client may call: export default ${chosen};`,
    );
  }
  return [defaultOf(file, exports, TOOLS)].flat().map((source) => {
    if (!isClass(source)) return source;
    const fix = `Export an instance instead: export default new ${source.name}(...);`;
    if (takesArguments(source))
      throw misconfigured(`${file}: ${source.name}'s constructor takes arguments. ${fix}`);
    try {
      return Reflect.construct(source, []);
    } catch (error) {
      throw misconfigured(`${file}: new ${source.name}() failed: ${messageOf(error)} ${fix}`, error);
    }
  });
}

/** A class that writes no constructor, or passes on all that it gets, has a length of 0 whatever its parent takes. */
function takesArguments(type: { length: number }): boolean {
  const parent = Object.getPrototypeOf(type);
  const defers = !/\bconstructor\s*\(/.test(String(type)) || String(type).includes("super(...");
  return type.length > 0 || (defers && String(parent).startsWith("class") && takesArguments(parent));
}

/**
 * tsx gives CommonJS code its own copy of Proviso, and only that copy knows what its decorators recorded. This gives
 * an entry point of that copy, if the file has one.
 */
export function copyFor<Entry>(file: string, entry: string): Entry | undefined {
  const require = createRequire(resolve(file));
  try {
    return require.cache[require.resolve("proviso")] && require(entry);
  } catch {
    return undefined;
  }
}

/**
 * The default export of a TypeScript or JavaScript module. It comes wrapped, since a promise would run a call that it
 * was given.
 */
export async function loadDefault(file: string, expected: string): Promise<{ exported: object }> {
  return { exported: defaultOf(file, (await loadModule(file)).exports, expected) };
}

function defaultOf(file: string, { default: exported }: Exports, expected: string): object {
  if (Object(exported) === exported) return exported as object;
  throw misconfigured(`${file} must export ${expected} as its default.`);
}

async function loadModule(file: string): Promise<{ exports: Exports }> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw misconfigured(`There is no file ${file}.`);
  const [esm, cjs] = await Promise.all([import("tsx/esm/api"), import("tsx/cjs/api")]);
  esm.register();
  cjs.register();

  let loaded: Exports;
  try {
    const path = resolve(file);
    // An imported .cts file gets a `require` that cannot load an ES module, which Proviso is.
    loaded = path.endsWith(".cts")
      ? { default: createRequire(path)(path) }
      : await import(pathToFileURL(path).href);
  } catch (error) {
    throw misconfigured(`Cannot load ${file}: ${messageOf(error).replace(/\s*\n\s*/g, " ")}`, error);
  }
  // A module compiled to CommonJS has its whole `exports` as its default.
  return { exports: isRecord(loaded.default) && loaded.default.__esModule ? loaded.default : loaded };
}
