import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

/** What a JavaScript file's source map says. Lines and columns count from 1. */
export interface Origins {
  /** The files that it was compiled from, each with its text at that time if the map has it. */
  sources: { file: string; text?: string }[];
  originOf(line: number, column: number): { file: string; line: number; column: number } | undefined;
}

/** Reads the source map that a JavaScript file names. A missing or broken one gives `undefined`. */
export function originsOf(file: string): Origins | undefined {
  try {
    const script = pathToFileURL(file);
    const link = [...readFileSync(script, "utf8").matchAll(/^\/\/# sourceMappingURL=(.+)$/gm)].at(-1)?.[1];
    if (!link) return undefined;
    const isInline = link.startsWith("data:");
    const base = isInline ? script : new URL(link, script);
    const payload = JSON.parse(
      String(isInline ? Buffer.from(link.split(",")[1] ?? "", "base64") : readFileSync(base)),
    );
    const map = new SourceMap(payload);
    const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, "/") : "";
    // A bundler may name a source by a URL of its own, such as webpack://, which leads to no file.
    const pathOf = (source: string) => {
      const url = new URL(root + source, base);
      return url.protocol === "file:" ? fileURLToPath(url) : url.href;
    };
    return {
      sources: payload.sources.map((source: string, at: number) => ({
        file: pathOf(source),
        text: payload.sourcesContent?.[at] ?? undefined,
      })),
      originOf(line, column) {
        const entry = map.findEntry(line - 1, column - 1);
        if (!("originalSource" in entry) || !entry.originalSource) return undefined;
        const { originalSource, originalLine, originalColumn } = entry;
        return { file: pathOf(originalSource), line: originalLine + 1, column: originalColumn + 1 };
      },
    };
  } catch {
    return undefined;
  }
}
