import { dirname, sep } from "node:path";
import { misconfigured } from "@proviso/core";
import { loadCompiler, type TS, ts } from "../typescript.ts";
import { type Dependencies, isInstalled, noted, readTracked } from "./dependencies.ts";
import { readingNewerConfigs } from "./newer-typescript.ts";

/** File access that notes in `dependencies` all that it reads, and all that it fails to find. */
function trackedFiles(dependencies: Dependencies) {
  return {
    readFile: (file: string) => noted(file, readTracked(file), dependencies),
    fileExists(file: string): boolean {
      const exists = ts.sys.fileExists(file);
      if (!exists && !isInstalled(file)) dependencies[file] = null;
      return exists;
    },
  };
}

/** The settings and files of the project that `file` belongs to. `file` has forward slashes. */
export function projectOf(file: string, dependencies: Dependencies): TS.ParsedCommandLine {
  const files = trackedFiles(dependencies);
  const parse = (path: string) =>
    ts.getParsedCommandLineOfConfigFile(path, undefined, {
      ...ts.sys,
      ...files,
      readFile: readingNewerConfigs(files.readFile),
      onUnRecoverableConfigFileDiagnostic({ messageText }) {
        throw misconfigured(`Cannot read ${path}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
      },
    });
  const path = ts.findConfigFile(dirname(file), files.fileExists);
  const nearest = path === undefined ? undefined : parse(path);
  if (!nearest) return { options: {}, fileNames: [], errors: [] };
  if (nearest.fileNames.includes(file)) return nearest;
  // A tsconfig.json may hold nothing but references to the real ones.
  const referenced = (nearest.projectReferences ?? [])
    .map(ts.resolveProjectReferencePath)
    .filter(files.fileExists);
  return referenced.map(parse).find((project) => project?.fileNames.includes(file)) ?? nearest;
}

/** The JavaScript file that tsc writes for `file`, if the project holds it. */
export function emittedPath(project: TS.ParsedCommandLine, file: string): string | undefined {
  if (!project.fileNames.includes(file)) return undefined;
  return ts.getOutputFileNames(project, file, false).find((name) => /\.[cm]?js$/.test(name));
}

/** The source files, in the project of `neighbour`, that may declare a class whose name starts so. */
export function filesDeclaring(className: string, neighbour: string): string[] {
  loadCompiler();
  const declares = (text = "") =>
    [...text.matchAll(/\bclass\s+(\S+)/g)].some(([, name]) => name?.startsWith(className));
  return projectOf(neighbour.replaceAll(sep, "/"), {}).fileNames.filter(
    (file) => !/\.d\.[cm]?ts$/.test(file) && declares(ts.sys.readFile(file)),
  );
}
