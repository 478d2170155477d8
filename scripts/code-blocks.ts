import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";

/** A fenced block of a Markdown page. */
export interface CodeBlock {
  /** The page's folder, the page and the line, as in `guides-testing-12`. */
  name: string;
  language: string;
  code: string;
  /** False for a block fenced as `ts no-run`. */
  isRunnable: boolean;
  /** True for one fenced as `ts recipe`. It needs another framework, and is checked where that is installed. */
  isRecipe: boolean;
  /** True for one fenced as `ts experimental-decorators`, as NestJS and class-validator need. */
  hasExperimentalDecorators: boolean;
}

/** All the fenced blocks of a page, in order. */
export function fencedBlocks(page: string): CodeBlock[] {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^ *```(\w*)([^\n]*)\n(.*?)^ *```/gms)].map(
    ({ 1: language = "", 2: marks = "", 3: code = "", index }) => ({
      name: [basename(dirname(page)), basename(page, ".md"), text.slice(0, index).split("\n").length].join(
        "-",
      ),
      language,
      code,
      isRunnable: !marks.includes("no-run"),
      isRecipe: marks.includes("recipe"),
      hasExperimentalDecorators: marks.includes("experimental-decorators"),
    }),
  );
}

/** The TypeScript and JavaScript blocks of a page, in order. */
export function codeBlocks(page: string): CodeBlock[] {
  return fencedBlocks(page).filter(({ language }) => ["ts", "typescript", "js"].includes(language));
}

/** The settings of a user's strict project. */
export const USER_TSCONFIG = JSON.stringify({
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    strict: true,
    types: ["node"],
    skipLibCheck: true,
    noEmit: true,
  },
});
