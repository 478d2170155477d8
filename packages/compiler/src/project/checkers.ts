import type { Checkers } from "../signatures/file-signatures.ts";
import { type TS, ts } from "../typescript.ts";
import { inFull } from "./outline.ts";

/** The compiler has these, though its public types leave them out. */
interface Internals {
  createTypeChecker(host: TS.Program): TS.TypeChecker;
  bindSourceFile(source: TS.SourceFile, options: TS.CompilerOptions): void;
}

interface Source extends TS.SourceFile {
  moduleAugmentations: readonly TS.Node[];
  /** It stands for the same file in another copy of its package. */
  redirectInfo?: { redirectTarget: TS.SourceFile };
}

/**
 * New checkers for each file. A checker orders a union by what it has seen before, so with a shared one a spec would
 * depend on which files the process had read.
 */
export function checkersOf(
  program: TS.Program,
  isLoose: boolean,
): Checkers & Pick<TS.Program, "getSourceFile"> {
  const { createTypeChecker, bindSourceFile } = ts as unknown as Internals;
  const options = program.getCompilerOptions();
  // A checker starts by binding every file that it is given, and most modules are never looked at.
  const global = (program.getSourceFiles() as Source[]).filter(mayDeclareGlobals);
  const host: TS.Program = {
    ...program,
    getSourceFiles: () => global,
    getSourceFile(file) {
      const found = program.getSourceFile(file) as Source | undefined;
      const source = found && inFull(found.redirectInfo?.redirectTarget ?? found);
      if (source) bindSourceFile(source, options);
      return source;
    },
  };
  const looseOptions = { ...options, strictNullChecks: false };
  let loose: TS.TypeChecker | undefined;
  return {
    getSourceFile: host.getSourceFile,
    strict: createTypeChecker(host),
    loose: isLoose
      ? () => (loose ??= createTypeChecker({ ...host, getCompilerOptions: () => looseOptions }))
      : undefined,
  };
}

/** Whether a file can affect one that does not import it. */
function mayDeclareGlobals(source: Source): boolean {
  return (
    !ts.isExternalModule(source) ||
    (source.flags & ts.NodeFlags.JavaScriptFile) !== 0 ||
    source.moduleAugmentations.length > 0 ||
    source.statements.some(ts.isNamespaceExportDeclaration)
  );
}
