import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { messageOf, misconfigured } from "@proviso/core";
import { newerDefaults, readingNewerConfigs } from "../project/newer-typescript.ts";
import { emittedPath } from "../project/tsconfig.ts";
import { loadCompiler, type TS, ts } from "../typescript.ts";
import { type Layout, nestFaults, startable } from "./startable.ts";
import { isSource, relativeSpecifier, transform } from "./transform.ts";

/** Every run compiles the whole project, since a file's output now depends on the types that it imports. */
const WHOLE: TS.CompilerOptions = { incremental: false, composite: false, tsBuildInfoFile: undefined };

/** How a project is built. */
export interface BuildOptions {
  /** Whether output that could not start is an error. Default: true. */
  verify?: boolean;
}

/** Compiles a project as `tsc -p` does, with schemas written into the output. Gives the errors, ready to print. */
export function buildProject(project: string, build: BuildOptions = {}): string[] {
  const path = configPath(project);
  const { options, fileNames, projectReferences, errors } = readConfig(path);
  // In place, since a copy would lose the hidden link by which errors find their line in the tsconfig.
  Object.assign(options, newerDefaults(path, options));
  return emit(
    ts.createProgram({
      rootNames: fileNames,
      options,
      projectReferences,
      configFileParsingDiagnostics: errors,
      host: compilerHost(options),
    }),
    build,
  );
}

/** Builds a project, and again whenever one of its files changes. Gives the function that stops watching. */
export function watchProject(
  project: string,
  onBuild: (errors: string[]) => void,
  build: BuildOptions = {},
): () => void {
  const path = configPath(project);
  const ignore = () => {};
  const defaults = newerDefaults(path, readConfig(path).options);
  const host = ts.createWatchCompilerHost(path, defaults, system(), ts.createAbstractBuilder, ignore, ignore);
  host.afterProgramCreate = (builder) => onBuild(emit(builder.getProgram(), build));
  const watcher = ts.createWatchProgram(host);
  return () => watcher.close();
}

function configPath(project: string): string {
  const isFolder = statSync(project, { throwIfNoEntry: false })?.isDirectory();
  const path = resolve(isFolder ? join(project, "tsconfig.json") : project);
  if (!existsSync(path)) throw misconfigured(`There is no ${path}. Name the project's tsconfig with -p.`);
  loadCompiler();
  return path;
}

function system(): TS.System {
  return { ...ts.sys, readFile: readingNewerConfigs(ts.sys.readFile) };
}

/** It is through the host that a referenced project's tsconfig is read. */
function compilerHost(options: TS.CompilerOptions): TS.CompilerHost {
  return {
    ...ts.createCompilerHost(options),
    getParsedCommandLine: (path) => (existsSync(path) ? readConfig(path) : undefined),
  };
}

function readConfig(path: string): TS.ParsedCommandLine {
  const unreadable = (why: string) => misconfigured(`Cannot read ${path}: ${why}`);
  const config = ts.getParsedCommandLineOfConfigFile(path, undefined, {
    ...system(),
    onUnRecoverableConfigFileDiagnostic(diagnostic) {
      throw unreadable(format(diagnostic));
    },
  });
  if (!config) throw unreadable("it is not a tsconfig.");
  const errors = [...ts.getConfigFileParsingDiagnostics(config)];
  // Those of its syntax come before those of its options. Building on would use defaults that nobody chose.
  const [first] = errors;
  if (first && errors.length > config.errors.length) throw unreadable(format(first));
  return { ...config, errors };
}

/** The sources are checked, and their declarations written, as they are. Only the JavaScript has the schemas. */
function emit(program: TS.Program, { verify = true }: BuildOptions): string[] {
  const options = program.getCompilerOptions();
  if (options.noEmit || options.emitDeclarationOnly) {
    return [
      "The tsconfig emits no JavaScript. Turn off noEmit and emitDeclarationOnly, or name another with -p.",
    ];
  }
  const errors = ts.getPreEmitDiagnostics(program).map(format);
  const changed = new Map<string, string>();
  for (const { fileName, text } of program.getSourceFiles()) {
    try {
      const specifierOf = (source: string) => emittedSpecifier(program, fileName, source);
      const code = isSource(fileName) && transform(text, resolve(fileName), { specifierOf });
      if (code) changed.set(fileName, code);
    } catch (error) {
      errors.push(messageOf(error));
    }
  }
  if (errors.length > 0) return errors;

  const host = compilerHost(options);
  host.getSourceFile = (name, language) => {
    const code = changed.get(name);
    return code === undefined ? program.getSourceFile(name) : ts.createSourceFile(name, code, language);
  };
  const withSchemas = ts.createProgram({
    rootNames: program.getRootFileNames(),
    projectReferences: program.getProjectReferences(),
    // A composite project's root is its own folder, which turning that off would change.
    options: {
      ...options,
      ...WHOLE,
      rootDir: rootOf(options),
      // Under esnext, decorators are left as they are, and no Node can parse them.
      target: options.target === ts.ScriptTarget.ESNext ? ts.ScriptTarget.ES2024 : options.target,
      declaration: false,
      declarationMap: false,
      noEmitOnError: false,
    },
    host,
  });
  const files = new Map<string, { code: string; hasMark: boolean; source?: string }>();
  const { diagnostics } = withSchemas.emit(undefined, (file, code, hasMark, _onError, sources) =>
    files.set(resolve(file), { code, hasMark, source: sources?.[0] && resolve(sources[0].fileName) }),
  );
  const layout = layoutOf(program, files);
  const faults = nestFaults(dirname(String(options.configFilePath)));
  for (const [file, output] of files) {
    if (!output.source || !/\.[cm]?js$/.test(file)) continue;
    const result = startable({ file, source: output.source, code: output.code }, layout);
    output.code = result.code;
    faults.push(...result.faults);
  }
  if (verify && faults.length > 0)
    return [...faults, "If a later step or the runtime supplies what is missing, pass --no-verify."];

  const failures = diagnostics.map(format);
  for (const [file, { code, hasMark }] of files)
    host.writeFile(file, code, hasMark, (message) => failures.push(`Could not write ${file}: ${message}`));
  if (options.declaration || options.composite)
    failures.push(...program.emit(undefined, undefined, undefined, true).diagnostics.map(format));
  return failures;
}

function layoutOf(program: TS.Program, files: ReadonlyMap<string, { source?: string }>): Layout {
  const outputs = new Map(
    [...files].filter(([file]) => !file.endsWith(".map")).map(([file, { source }]) => [source, file]),
  );
  return {
    willWrite: (file) => files.has(file),
    outputFor(specifier, source) {
      const { resolvedModule } = ts.resolveModuleName(
        specifier,
        source,
        program.getCompilerOptions(),
        ts.sys,
      );
      const target = resolvedModule?.resolvedFileName;
      return target && (outputs.get(resolve(target)) ?? referencedOutput(program, target));
    },
  };
}

function rootOf({ rootDir, composite, configFilePath }: TS.CompilerOptions): string | undefined {
  return rootDir ?? (composite ? resolve(String(configFilePath), "..") : undefined);
}

/** The output of a source file that belongs to a referenced project. */
function referencedOutput(program: TS.Program, source: string): string | undefined {
  const outputs = (references: ReturnType<TS.Program["getResolvedProjectReferences"]> = []): string[] =>
    references.flatMap((each) =>
      each ? [emittedPath(each.commandLine, source) ?? [], outputs(each.references)].flat() : [],
    );
  return outputs(program.getResolvedProjectReferences())[0];
}

/** A project's output mirrors its sources, but that of a project that it references is somewhere else. */
function emittedSpecifier(program: TS.Program, importer: string, source: string): string {
  const referenced = referencedOutput(program, source);
  if (!referenced) return relativeSpecifier(importer, source).replace(/\.([cm]?)tsx?$/, ".$1js");
  const fileNames = [...new Set([...program.getRootFileNames(), importer])];
  const own = emittedPath({ options: program.getCompilerOptions(), fileNames, errors: [] }, importer);
  return relativeSpecifier(own ?? importer, referenced);
}

function format(diagnostic: TS.Diagnostic): string {
  const host = {
    getCanonicalFileName: (name: string) => name,
    getCurrentDirectory: process.cwd,
    getNewLine: () => "\n",
  };
  return ts.formatDiagnostic(diagnostic, host).trimEnd();
}
