import { dirname, relative, sep } from "node:path";
import { isInstalled } from "../project/dependencies.ts";
import { insertionsFor, type Link } from "./insertions.ts";

/** Whether a path is TypeScript source that a build should look at. */
export function isSource(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) && !/\.d\.[cm]?ts$/.test(file) && !isInstalled(file);
}

/** What a build tells {@link transform}. */
export interface TransformOptions {
  /** The specifier by which the output reaches another source file's module. By default, the source's relative path. */
  specifierOf?(source: string): string;
  /** Gets each of the project's files whose change would change the result, even if the result is an error. */
  watch?(file: string): void;
}

/**
 * Writes the schemas of a file's decorated methods and `schemaOf` calls into its text, if it has any. No line moves, so
 * source maps still hold.
 */
export function transform(
  text: string,
  file: string,
  { specifierOf = (source) => relativeSpecifier(file, source), watch }: TransformOptions = {},
): string | undefined {
  const imports: string[] = [];
  const link: Link = (from) => {
    const alias = `__provisoClass${imports.length}`;
    const specifier = JSON.stringify(from.isPackage ? from.file : specifierOf(from.file));
    // A loader that checks types, such as ts-loader, would refuse a path that ends in .ts.
    imports.push(`\n// @ts-ignore\nimport { ${from.export} as ${alias} } from ${specifier};`);
    return alias;
  };
  const source = text.replace(/^\uFEFF/, "");
  const edits = insertionsFor(source, file, link, watch).map(({ kind, at, code }) => ({
    at,
    text: kind === "argument" ? `...([${code}] as unknown as [])` : code,
  }));
  return edits.length === 0 ? undefined : edited(source, edits) + imports.join("");
}

/** Text to put at an offset, in place of what is there up to `end`. */
export interface Edit {
  at: number;
  end?: number;
  text: string;
}

/** `code` with edits that do not overlap. */
export function edited(code: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => b.at - a.at)
    .reduce((rest, { at, end = at, text }) => rest.slice(0, at) + text + rest.slice(end), code);
}

/** How the file `importer` names the file `target` in an import. */
export function relativeSpecifier(importer: string, target: string): string {
  const path = relative(dirname(importer), target).replaceAll(sep, "/");
  return path.startsWith("../") ? path : `./${path}`;
}
