import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { loadCompiler, type TS } from "@proviso/compiler";

/** The folder that holds all that a tsconfig may refer to: the root of its repository, or its outermost package. */
export function rootOf(tsconfig: string): string {
  let root = dirname(tsconfig);
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, ".git"))) return folder;
    if (existsSync(join(folder, "package.json"))) root = folder;
  }
  return root;
}

/** Copies a project's own files, and links to its packages. Caches are left behind, so the copy is read cold. */
export function copyProject(root: string, copy: string): void {
  cpSync(root, copy, {
    recursive: true,
    filter(path) {
      if (basename(path) !== "node_modules") return basename(path) !== ".git";
      const modules = join(copy, relative(root, path));
      mkdirSync(modules, { recursive: true });
      for (const name of readdirSync(path))
        if (name !== ".cache") symlinkSync(join(path, name), join(modules, name));
      return false;
    },
  });
}

/** The settings and files of a project. */
export function readProject(tsconfig: string): TS.ParsedCommandLine {
  const { ts } = loadCompiler();
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const project = ts.getParsedCommandLineOfConfigFile(tsconfig, undefined, host);
  if (!project?.fileNames.length)
    throw new Error(`${tsconfig} holds no files. Name the tsconfig that builds the server.`);
  return project;
}

/** The public instance methods, with bodies, of the classes in a file whose names match. */
export function serviceMethods(source: TS.SourceFile, classes: RegExp): TS.MethodDeclaration[] {
  const { ts } = loadCompiler();
  const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Static;
  return source.statements
    .filter(ts.isClassDeclaration)
    .filter(({ name }) => classes.test(name?.text ?? ""))
    .flatMap(({ members }) => members.filter(ts.isMethodDeclaration))
    .filter(
      (method) =>
        method.body && ts.isIdentifier(method.name) && !(ts.getCombinedModifierFlags(method) & hidden),
    );
}

/** Puts `@tool` on every public method of a project's services, and gives the files that have some. */
export function decorateServices(tsconfig: string, classes: RegExp): string[] {
  const { ts } = loadCompiler();
  const sources = readProject(tsconfig).fileNames.filter(
    (file) => !/\.(d|spec|test|mock)\.[cm]?ts$/.test(file),
  );
  return sources.filter((file) => {
    const text = readFileSync(file, "utf8");
    const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
    const starts = serviceMethods(source, classes).map((method) => method.getStart());
    if (starts.length === 0) return false;
    const decorated = starts.reduceRight((code, at) => `${code.slice(0, at)}@tool ${code.slice(at)}`, text);
    writeFileSync(file, `${decorated}\ndeclare const tool: any;\n`);
    return true;
  });
}
