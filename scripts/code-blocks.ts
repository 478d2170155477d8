import { readFileSync } from "node:fs";
import { basename } from "node:path";

/** A fenced TypeScript block of a Markdown page. */
export interface CodeBlock {
  /** The page and line, as in `tools-12`. */
  name: string;
  code: string;
  /** False for a block fenced as `ts no-run`. */
  isRunnable: boolean;
  /** True for one fenced as `ts recipe`. It needs another framework, and is checked where that is installed. */
  isRecipe: boolean;
}

/** The TypeScript blocks of a page, in order. */
export function codeBlocks(page: string): CodeBlock[] {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^ *```(?:ts|typescript)\b([^\n]*)\n(.*?)^ *```/gms)].map((match) => ({
    name: `${basename(page, ".md")}-${text.slice(0, match.index).split("\n").length}`,
    code: match[2] ?? "",
    isRunnable: !match[1]?.includes("no-run"),
    isRecipe: !!match[1]?.includes("recipe"),
  }));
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
