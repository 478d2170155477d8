import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { lazyPattern, misconfigured } from "@proviso/core";
import { type FileSignatures, fileSignatures } from "../signatures/file-signatures.ts";
import { loadCompiler, type TS, ts } from "../typescript.ts";
import { checkersOf } from "./checkers.ts";
import { type Dependencies, isInstalled, isMisread } from "./dependencies.ts";
import { newerDefaults } from "./newer-typescript.ts";
import { type Cutter, cutterOf } from "./part-of-program.ts";
import type { Session, Tracked } from "./session.ts";
import { GLOBALS_FILE, trackedHost } from "./tracked-host.ts";
import { emittedPath } from "./tsconfig.ts";

const QUICK: TS.CompilerOptions = { types: [], lib: ["lib.esnext.d.ts"] };
/** After this many programs for single files, it is cheaper to load all of their project once. The results are the same. */
const FILES_READ_ALONE = 4;
const MISREAD_WORD = lazyPattern(String.raw`[\p{L}\p{N}]*\uFFFD[\p{L}\p{N}\uFFFD]*`, "gu");

/** A file's signatures, and the files that they were worked out from. */
export interface Compiled {
  signatures: FileSignatures;
  dependencies: Dependencies;
}

/** Loads the compiler and reads one source file. Nothing is type-checked or emitted. */
export function compile(path: string, session: Session): Compiled {
  loadCompiler();
  const file = path.replaceAll(sep, "/");
  const { value: project, dependencies: configs } = session.projectOf(file);
  const setup = { ...configs };
  // Once bundled, this file holds the extractor, so an upgrade empties the cache.
  session.read(fileURLToPath(import.meta.url), setup);
  session.dependOn(setup);
  const config = project.options.configFilePath;
  const { options, resolving, isLoose } = session.once(`settings ${config}`, () =>
    settingsOf(project.options),
  );

  const load = (roots: string[], overrides: TS.CompilerOptions): Tracked<TS.Program> => {
    const [settings, read] = [{ ...options, ...overrides }, {}];
    const host = {
      ...trackedHost(session, settings, resolving, read),
      getCurrentDirectory: () => dirname(file),
    };
    const program = ts.createProgram(roots, settings, host);
    host.finish();
    session.dependOn(read);
    return { value: program, dependencies: read };
  };
  const read = (program: TS.Program, canWiden: boolean) => {
    const checkers = checkersOf(program, isLoose);
    const source = checkers.getSourceFile(file);
    if (!source) throw misconfigured(`Cannot read ${path}. Check its permissions, or give explicit schemas.`);
    return withEncodingWarnings(fileSignatures(checkers, source, canWiden), program);
  };
  const whole = () =>
    project.fileNames.includes(file)
      ? session.once(`program ${config} ${project.fileNames.length}`, () =>
          load([GLOBALS_FILE, ...project.fileNames], {}),
        )
      : load([file, GLOBALS_FILE, ...project.fileNames], {});

  // Most signatures need only what their file imports, which is far quicker to load than the project.
  const ambient = project.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
  const roots = [file, GLOBALS_FILE, ...ambient];
  const cutters = session.once(`cutters ${config} ${project.fileNames.length}`, (): Cutter[] => []);
  const own = () => {
    for (const cut of cutters) {
      const part = cut(roots);
      if (part) return part;
    }
    const isOneOfMany = cutters.length >= FILES_READ_ALONE;
    if (isOneOfMany && !project.fileNames.includes(file)) return undefined;
    const cut = cutterOf(load(isOneOfMany ? [GLOBALS_FILE, ...project.fileNames] : roots, QUICK));
    cutters.push(cut);
    return cut(roots);
  };
  const { value: quick, dependencies } = own() ?? load(roots, QUICK);
  Object.assign(dependencies, setup);
  let signatures = read(quick, true);
  if (signatures.unresolved) {
    const { value: program, dependencies: files } = whole();
    Object.assign(dependencies, files);
    signatures = read(program, false);
  }
  return { signatures: { ...signatures, emitted: emittedPath(project, file) }, dependencies };
}

/** Warns of each method whose spec has a letter that was lost because its file is not in UTF-8. */
function withEncodingWarnings(signatures: FileSignatures, program: TS.Program): FileSignatures {
  const LOST = "\uFFFD";
  const suspects = program
    .getSourceFiles()
    .filter(({ fileName, text }) => !isInstalled(fileName) && text.includes(LOST));
  const misread = suspects.filter(({ fileName }) => isMisread(fileName));
  for (const { signature } of misread.length > 0 ? signatures.methods : []) {
    const words = JSON.stringify(signature).match(MISREAD_WORD()) ?? [];
    for (const { fileName, text } of misread) {
      const word = words.find((each) => text.includes(each));
      if (word === undefined) continue;
      const warning = {
        text: `Its spec has the garbled text "${word}", because ${fileName} is not in UTF-8. Save that file as UTF-8.`,
        unsafe: true,
      };
      signature.warnings = [...(signature.warnings ?? []), warning];
    }
  }
  return signatures;
}

function settingsOf(given: TS.CompilerOptions) {
  const config = given.configFilePath;
  const own: TS.CompilerOptions =
    typeof config === "string" ? { ...newerDefaults(config, given), ...given } : { strict: true };
  const { ModuleKind, ModuleResolutionKind } = ts;
  // With no stated resolution, take the most lenient: the code is running, so its imports do resolve.
  const isUnstated = given.moduleResolution === undefined;
  const options: TS.CompilerOptions = {
    ...given,
    ...(isUnstated && { module: ModuleKind.Preserve, moduleResolution: ModuleResolutionKind.Bundler }),
    // `Preserve` would turn this on, and then `import * as Zip from "zip"` could not be constructed.
    ...(isUnstated &&
      own.module === ModuleKind.CommonJS && { esModuleInterop: own.esModuleInterop ?? false }),
    target: ts.ScriptTarget.ESNext,
    // Without this the checker erases null and undefined from every type.
    strictNullChecks: true,
    noEmit: true,
    noLib: false,
    noResolve: false,
  };
  // For CommonJS, tsc's own choice takes no notice of a package's `exports`, and so finds files that they hide.
  const asTsc = { ...options, module: ModuleKind.CommonJS, moduleResolution: ModuleResolutionKind.Node10 };
  return {
    options,
    resolving: isUnstated ? [options, asTsc] : [options],
    isLoose: !(own.strictNullChecks ?? own.strict),
  };
}
