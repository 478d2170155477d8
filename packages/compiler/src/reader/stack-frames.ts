import { existsSync } from "node:fs";
import { isAbsolute, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import type { CallSite } from "@proviso/core";
import { originsOf } from "../project/source-map.ts";
import type { Position } from "../signatures/file-signatures.ts";

/** One line of a stack trace. */
export interface Frame extends Position {
  file: string;
  /** It is in code that a compiler added, so its position says nothing about the source. */
  helper: boolean;
}

/** The frames of a site that are in files, innermost first. */
export function framesOf(site: CallSite): Frame[] {
  return String(site.stack)
    .split("\n")
    .flatMap((text) => {
      const match = /^\s*at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/.exec(text);
      const [location = "", line, column] = match?.slice(match[2] ? 2 : 5) ?? [];
      const file = location.startsWith("file:") ? fileURLToPath(location) : location;
      if (!isAbsolute(file)) return [];
      const helper = /\b(__decorate\w*|__esDecorate)\b/.test(match?.[1] ?? "");
      return [{ file: normalize(file), line: Number(line), column: Number(column), helper }];
    });
}

/** The same frame in its TypeScript source, if that is on disk. */
export function inSource(frame: Frame): Frame | undefined {
  const original = /\.[cm]?jsx?$/.test(frame.file) ? throughSourceMap(frame) : frame;
  if (!original || !/(?<!\.d)\.([cm]?ts|tsx)$/.test(original.file)) return undefined;
  return existsSync(original.file) ? original : undefined;
}

function throughSourceMap(frame: Frame): Frame | undefined {
  // A missing or broken map means no source, which the caller reports with the fix.
  const origin = originsOf(frame.file)?.originOf(frame.line, frame.column);
  return origin && { ...frame, ...origin };
}
