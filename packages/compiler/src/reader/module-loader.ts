import { existsSync } from "node:fs";
import { findSourceMap } from "node:module";
import { dirname, join, normalize, relative } from "node:path";
import { pathToFileURL } from "node:url";

type Exports = Record<string, unknown>;

/** Gives a function that loads a source file's module, or `undefined` if the module is out of reach. */
export type ModuleLoader = (source: string) => (() => Exports | Promise<Exports>) | undefined;

/** A module that is running now. */
export interface RunningModule {
  source: string;
  /** Where tsc would have written it. */
  emitted?: string;
  /** The files in its stack trace. */
  stack: string[];
}

/** Loads other modules just as `running` would, since any other way would give second copies of their classes. */
export function moduleLoader({ source, emitted, stack }: RunningModule): ModuleLoader {
  const require = process.getBuiltinModule("node:module").createRequire(source);
  const nativeImport = (file: string) =>
    import(/* webpackIgnore: true */ /* @vite-ignore */ pathToFileURL(file).href);
  // Node has a source map under a file's name only once it has loaded that very file.
  const isLoaded = (file: string) => findSourceMap(pathToFileURL(file).href) !== undefined;

  const script = emitted && normalize(emitted);
  if (script && (require.cache[script] || stack.includes(script) || isLoaded(script))) {
    return (target) => {
      const output = join(dirname(script), relative(dirname(source), target)).replace(
        /\.([cm]?)tsx?$/,
        ".$1js",
      );
      if (!existsSync(output)) return undefined;
      return require.cache[script] ? () => require(output) : () => nativeImport(output);
    };
  }
  if (require.cache[source]) {
    return (target) => () => {
      try {
        return require(target);
      } catch (error) {
        // Jest lists ES modules in require.cache, yet before Node 24 it can only import them.
        if ((error as NodeJS.ErrnoException).code === "ERR_REQUIRE_ESM") return nativeImport(target);
        throw error;
      }
    };
  }
  if (isLoaded(source)) return (target) => () => nativeImport(target);
  // Vitest keeps modules in its own registry. This is what vi.importActual calls.
  const { __vitest_mocker__: vitest } = globalThis as {
    __vitest_mocker__?: { importActual?(path: string, importer: string): Promise<Exports> };
  };
  // Deno runs TypeScript itself, and so has no source map to show that it did.
  if (!vitest && "Deno" in globalThis && stack.includes(source))
    return (target) => () => nativeImport(target);
  const importActual = vitest?.importActual?.bind(vitest);
  return (target) => importActual && (() => importActual(target, source));
}
