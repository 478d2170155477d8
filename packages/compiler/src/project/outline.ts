import { type TS, ts } from "../typescript.ts";
import { isInstalled } from "./dependencies.ts";

/** A shorter file is parsed as quickly as it is outlined. */
const OUTLINED_FROM = 4000;

const QUOTED = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/.source;
const TEMPLATE = /`(?:[^`\\]|\\[\s\S])*`/.source;
const COMMENTS = new RegExp(`(${QUOTED}|${TEMPLATE})|/\\*[\\s\\S]*?\\*/|//.*`, "g");
const IMPORTS = new RegExp(`\\b(from|import|require)\\s*(\\(\\s*)?(${QUOTED})|${QUOTED}|(${TEMPLATE})`, "g");
/** What can affect a file that does not import this one, or how an import is resolved. */
const FAR_REACHING = /\bglobal\s*\{|\bmodule\s*["']|\bas\s+namespace\b|resolution-mode/;

/** How to get the whole file, for each outline. */
const wholes = new WeakMap<TS.SourceFile, () => TS.SourceFile>();

/**
 * Parses a file, or only the imports of a package's module. A program needs no more of those, and most are never looked
 * at. A checker must be given {@link inFull}.
 */
export function parseLazily(
  file: string,
  text: string,
  language: TS.ScriptTarget | TS.CreateSourceFileOptions,
): TS.SourceFile {
  const mayWait = text.length >= OUTLINED_FROM && isInstalled(file) && /\.d\.[cm]?ts$/.test(file);
  const outline = mayWait ? outlineOf(text) : undefined;
  const source = ts.createSourceFile(file, outline ?? text, language);
  if (outline === undefined) return source;
  let whole: TS.SourceFile | undefined;
  wholes.set(source, () => {
    // A program writes these into each of its files.
    const placed = [
      "path",
      "resolvedPath",
      "originalFileName",
      "packageJsonScope",
      "imports",
      "moduleAugmentations",
    ];
    whole ??= Object.assign(
      ts.createSourceFile(file, text, language),
      Object.fromEntries(placed.map((key) => [key, Reflect.get(source, key)])),
    );
    return whole;
  });
  return source;
}

/** The file that an outline stands for. Any other file is itself. */
export function inFull(source: TS.SourceFile): TS.SourceFile {
  return wholes.get(source)?.() ?? source;
}

/** A module with the imports and references of a declaration file, or nothing unless that is surely a module with no other effect. */
export function outlineOf(text: string): string | undefined {
  const code = text.replace(COMMENTS, "$1 ");
  const firstExport = code.search(/^ ?export\b/m);
  if (firstExport < 0 || FAR_REACHING.test(code)) return undefined;
  // An export within a namespace does not make its file a module.
  const before = code.slice(0, firstExport);
  if (before.split("{").length !== before.split("}").length) return undefined;

  const references = (ts.getLeadingCommentRanges(text, 0) ?? [])
    .filter(({ pos }) => text.startsWith("///", pos))
    .map(({ pos, end }) => `${text.slice(pos, end)}\n`);
  let outline = `${references.join("")}export {};`;
  for (const [, keyword, parenthesis, specifier, template] of code.matchAll(IMPORTS)) {
    // A template within a template ends the match early, and what follows could be misread.
    if (template && /\$\{[^}]*$/.test(template)) return undefined;
    if (keyword === "require") outline += `import _ = require(${specifier});`;
    else if (keyword) outline += parenthesis ? `type _ = import(${specifier});` : `import ${specifier};`;
  }
  return outline;
}
