import { dirname, join } from "node:path";
import { type TS, ts } from "../typescript.ts";
import { type Dependencies, isInstalled } from "./dependencies.ts";
import { parseLazily } from "./outline.ts";
import type { Session } from "./session.ts";

/** A file that is not on disk. It declares `URL`, which would otherwise take all the DOM's or Node's types. */
export const GLOBALS_FILE = "/proviso-globals.d.ts";
const GLOBALS = "interface URL { href: string; toJSON(): string }";

/** Parsing lazily pays only once a project has this much text. The results are the same. */
const LAZY_FROM = 25_000_000;

/** The compiler gives these with each resolution, though its public types leave them out. */
type Resolution = TS.ResolvedModuleWithFailedLookupLocations & { failedLookupLocations?: string[] };

/**
 * A compiler host that notes in `dependencies` all that it reads and all that it fails to find, and that repeats no
 * work of its session.
 * @param resolving The settings to resolve an import with, in order. The first that finds types is taken.
 */
export function trackedHost(
  session: Session,
  options: TS.CompilerOptions,
  resolving: TS.CompilerOptions[],
  dependencies: Dependencies,
): TS.CompilerHost & { finish(): void } {
  const settings = JSON.stringify([options.target, options.module, options.moduleDetection, options.jsx]);
  const host = ts.createCompilerHost(options);
  // The compiler remembers a package.json for the whole session, so every later result depends on it too.
  const manifests = session.once("manifests", (): Dependencies => ({}));
  const files = {
    readFile: (file: string) => session.read(file, manifests),
    directoryExists: (path: string) => session.once(`folder ${path}`, () => ts.sys.directoryExists(path)),
    realpath: (path: string) => session.once(`real ${path}`, () => host.realpath?.(path) ?? path),
    fileExists(file: string): boolean {
      const exists = session.once(`file ${file}`, () => ts.sys.fileExists(file));
      if (!exists && file.endsWith(".json") && !isInstalled(file)) manifests[file] = null;
      return exists;
    },
  };
  const resolvers = resolving.map((each, index) => ({
    each,
    cache: session.once(`imports ${index} ${options.configFilePath}`, () =>
      ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, each),
    ),
  }));

  function resolve(name: string, importer: string, mode: TS.ResolutionMode) {
    const absent: string[] = [];
    let best: Resolution | undefined;
    for (const { each, cache } of resolvers) {
      // Given a mode, Node's older resolution would heed `exports`, which under tsc it does not.
      const asked = each.moduleResolution === ts.ModuleResolutionKind.Node10 ? undefined : mode;
      const found: Resolution = ts.resolveModuleName(name, importer, each, files, cache, undefined, asked);
      // A new file can take over an import. Within a package that comes with a changed package.json.
      absent.push(...(found.failedLookupLocations ?? []).filter((file) => !isInstalled(file)));
      const hasTypes = /ts|json/.test(found.resolvedModule?.extension ?? "");
      if (hasTypes || !best) best = found;
      if (hasTypes) break;
    }
    return { resolution: { resolvedModule: best?.resolvedModule }, absent };
  }

  // The compiler's manifest stands for its eighty library files, which every later run would otherwise look at.
  const library = `${host.getDefaultLibLocation?.()}/`;
  files.readFile(join(dirname(library), "package.json"));
  return {
    ...host,
    ...files,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    finish: () => void Object.assign(dependencies, manifests),
    getModuleResolutionCache: () => resolvers[0]?.cache,
    resolveModuleNameLiterals: (literals, importer, _reference, _options, source) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(source, literal, options);
        const key = `import ${options.configFilePath} ${dirname(importer)} ${mode} ${literal.text}`;
        const { resolution, absent } = session.once(key, () => resolve(literal.text, importer, mode));
        for (const file of absent) dependencies[file] ??= null;
        return resolution;
      }),
    getSourceFile(file, language) {
      const isFixed = file === GLOBALS_FILE || file.startsWith(library);
      const tracked = isFixed ? undefined : session.read(file, dependencies);
      if (!isFixed && tracked === undefined) return undefined;
      const hash = dependencies[file]?.hash ?? "";
      const key = `${file} ${settings} ${typeof language === "object" && language.impliedNodeFormat}`;
      const known = session.parsed.get(key);
      if (known?.hash === hash) return known.source;
      const text = tracked ?? (file === GLOBALS_FILE ? GLOBALS : host.readFile(file));
      if (text === undefined) return undefined;
      const total = session.once("text parsed", () => ({ length: 0 }));
      total.length += text.length;
      const source = (total.length > LAZY_FROM ? parseLazily : ts.createSourceFile)(file, text, language);
      session.parsed.set(key, { hash, source });
      return source;
    },
  };
}
