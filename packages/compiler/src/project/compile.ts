import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { misconfigured } from "@proviso/core";
import { type FileSignatures, fileSignatures } from "../signatures/file-signatures.ts";
import { loadCompiler, type TS, ts } from "../typescript.ts";
import type { Dependencies } from "./dependencies.ts";
import { GLOBALS_FILE, trackedFiles, trackedHost } from "./tracked-host.ts";
import { emittedPath, projectOf } from "./tsconfig.ts";

/** A file's signatures, and the files that they were worked out from. */
export interface Compiled {
  signatures: FileSignatures;
  dependencies: Dependencies;
}

/** Loads the compiler and reads one source file. Nothing is type-checked or emitted. */
export function compile(path: string): Compiled {
  loadCompiler();
  const file = path.replaceAll(sep, "/");
  const dependencies: Dependencies = {};
  // Once bundled, this file holds the extractor, so an upgrade empties the cache.
  trackedFiles(dependencies).readFile(fileURLToPath(import.meta.url));
  const project = projectOf(file, dependencies);
  const options = readingOptions(project.options);

  const read = (roots: string[], overrides: TS.CompilerOptions) => {
    const settings = { ...options, ...overrides };
    const host = { ...trackedHost(settings, dependencies), getCurrentDirectory: () => dirname(file) };
    const program = ts.createProgram([file, GLOBALS_FILE, ...roots], settings, host);
    const source = program.getSourceFile(file);
    if (!source) throw misconfigured(`Cannot read ${path}. Check its permissions, or give explicit schemas.`);
    return fileSignatures(program.getTypeChecker(), source);
  };

  // Most signatures need only what their file imports, which is far quicker to load than the project.
  const ambient = project.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
  const quick = read(ambient, { types: [], lib: ["lib.esnext.d.ts"] });
  const signatures = quick.unresolved ? read(project.fileNames, {}) : quick;
  return { signatures: { ...signatures, emitted: emittedPath(project, file) }, dependencies };
}

function readingOptions(project: TS.CompilerOptions): TS.CompilerOptions {
  // With no stated resolution, take the most lenient: the code is running, so its imports do resolve.
  const resolution = project.moduleResolution === undefined && {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  return {
    ...project,
    ...resolution,
    target: ts.ScriptTarget.ESNext,
    // Without this the checker erases null and undefined from every type.
    strictNullChecks: true,
    noEmit: true,
    noLib: false,
    noResolve: false,
  };
}
