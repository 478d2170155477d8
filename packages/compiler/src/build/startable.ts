import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { type TS, ts } from "../typescript.ts";
import { parse } from "./syntax-tree.ts";
import { type Edit, edited, relativeSpecifier } from "./transform.ts";

/** A JavaScript file that a build is about to write. */
export interface Emitted {
  file: string;
  source: string;
  code: string;
}

/** What a build knows of its other files. */
export interface Layout {
  willWrite(file: string): boolean;
  /** The output of the project's file that the compiler takes a specifier in `source` to mean. */
  outputFor(specifier: string, source: string): string | undefined;
}

interface Import {
  literal: TS.StringLiteralLike;
  by: "import" | "require";
  /** It is loaded as the file is, whatever the program goes on to do. */
  isAtStart: boolean;
}

/**
 * Rewrites the imports that only the compiler could follow, such as path aliases, and lists what would still keep Node
 * from loading the file.
 */
export function startable(
  { file, source, code }: Emitted,
  layout: Layout,
): { code: string; faults: string[] } {
  const { tree, nodes } = parse(file, code);
  const exists = (path: string) =>
    layout.willWrite(path) || statSync(path, { throwIfNoEntry: false })?.isFile();
  const canLoad = ({ literal: { text }, by }: Import) => {
    if (!text.startsWith(".")) return isProvided(text, source) || isProvided(text, file);
    const endings = by === "require" ? ["", ".js", ".json", ".node", "/index.js", "/package.json"] : [""];
    return endings.some((ending) => exists(resolve(dirname(file), text + ending)));
  };

  const edits: Edit[] = [];
  const faults = [formatFault(tree)].filter((fault) => fault !== undefined);
  for (const each of nodes.flatMap(importAt)) {
    const { literal, isAtStart } = each;
    const { parent, text } = literal;
    if (ts.isImportDeclaration(parent) && /^\..*\.json$/.test(text) && !parent.attributes)
      faults.push(`Node imports "${text}" only if the import ends in: with { type: "json" }`);
    if (canLoad(each)) continue;
    const target = layout.outputFor(text, source);
    if (target) {
      const specifier = JSON.stringify(relativeSpecifier(file, target));
      edits.push({ at: literal.getStart(), end: literal.end, text: specifier });
    } else if (isAtStart) {
      faults.push(
        text.startsWith(".")
          ? `It imports "${text}", which is not in the output. Copy that there before the build.`
          : `It imports "${text}", which is neither installed nor a file that this build writes.`,
      );
    }
  }
  const name = relative(".", file);
  return { code: edited(code, edits), faults: faults.map((fault) => `${name} could not start. ${fault}`) };
}

/** What a Nest project's own build does and this one does not, so that the app would start without it or die. */
export function nestFaults(projectFolder: string): string[] {
  const { compilerOptions } = readJson(join(projectFolder, "nest-cli.json")) ?? {};
  const missed = ["assets", "plugins"].filter((name) => Object(compilerOptions)[name]?.length > 0);
  if (missed.length === 0) return [];
  return [
    `nest-cli.json has ${missed.join(" and ")}, which only Nest's build applies. Run: nest build && proviso embed`,
  ];
}

function importAt(node: TS.Node): Import[] {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    const literal = node.moduleSpecifier;
    return literal && ts.isStringLiteralLike(literal) ? [{ literal, by: "import", isAtStart: true }] : [];
  }
  if (!ts.isCallExpression(node)) return [];
  const [literal] = node.arguments;
  if (!literal || !ts.isStringLiteralLike(literal)) return [];
  const callee = node.expression.getText();
  if (callee === "import") return [{ literal, by: "import", isAtStart: false }];
  if (callee !== "require" || node.arguments.length > 1) return [];
  const isConditional = (above: TS.Node) =>
    ts.isBlock(above) ||
    ts.isFunctionLike(above) ||
    ts.isClassLike(above) ||
    ts.isIfStatement(above) ||
    ts.isSwitchStatement(above) ||
    ts.isConditionalExpression(above) ||
    ts.isBinaryExpression(above);
  return [{ literal, by: "require", isAtStart: !ts.findAncestor(node, isConditional) }];
}

/** Whether the runtime or an installed package may supply a specifier that is not a relative path. */
function isProvided(specifier: string, importer: string): boolean {
  if (isBuiltin(specifier) || /^(\w+:|bun$)/.test(specifier)) return true;
  try {
    createRequire(importer).resolve(specifier);
    return true;
  } catch (error) {
    // A package may be for `import` alone, and what package.json's `imports` names may be about to be written.
    if (specifier.startsWith("#"))
      return Object(error).code === "MODULE_NOT_FOUND" && "path" in Object(error);
    return Object(error).code !== "MODULE_NOT_FOUND" || "path" in Object(error);
  }
}

/** Node takes a `.js` file's format from the nearest package.json, and tsc does so only under `nodenext`. */
function formatFault(tree: TS.SourceFile): string | undefined {
  if (!tree.fileName.endsWith(".js")) return undefined;
  const manifest = ts.findConfigFile(dirname(tree.fileName), existsSync, "package.json");
  const type = manifest && readJson(manifest)?.type;
  const isModule = ts.isExternalModule(tree);
  const isCommonJs = !isModule && /^Object\.defineProperty\(exports, "__esModule"/m.test(tree.text);
  if (!(type === "module" && isCommonJs) && !(type === "commonjs" && isModule)) return undefined;
  return (
    `It is ${isModule ? "an ES module" : "CommonJS"}, and ${relative(".", String(manifest))} has "type": "${type}". ` +
    'Set "module": "nodenext" in the tsconfig.'
  );
}

function readJson(file: string): Record<string, unknown> | undefined {
  return existsSync(file) ? ts.parseConfigFileTextToJson(file, readFileSync(file, "utf8")).config : undefined;
}
