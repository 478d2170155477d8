import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { FileSignatures } from "../signatures/file-signatures.ts";
import type { Compiled } from "./compile.ts";
import { areUnchanged, hashOf } from "./dependencies.ts";

/** Raise this whenever the same source would give a different result. */
const VERSION = 2;

/** `node_modules/.cache/proviso` in the nearest folder above `file` that has a `node_modules`. */
export function defaultCacheDirectory(file: string): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  const modules = join(folder, "node_modules");
  return existsSync(modules) ? join(modules, ".cache", "proviso") : defaultCacheDirectory(folder);
}

function entryPath(directory: string, file: string): string {
  return join(directory, `types-v${VERSION}-${hashOf(file)}.json`);
}

/** What was stored for a source file, if it is intact and nothing that it depends on has changed. */
export function readCached(directory: string, file: string): FileSignatures | undefined {
  try {
    const [checksum, body = ""] = readFileSync(entryPath(directory, file), "utf8").split("\n");
    if (checksum !== hashOf(body)) return undefined;
    const { signatures, dependencies }: Compiled = JSON.parse(body);
    return areUnchanged(dependencies) ? signatures : undefined;
  } catch {
    return undefined;
  }
}

/** Stores a result, if the disk allows. Another process sees the whole entry or none of it. */
export function writeCached(directory: string, file: string, compiled: Compiled): void {
  const path = entryPath(directory, file);
  const draft = `${path}.${randomUUID()}.tmp`;
  const body = JSON.stringify(compiled);
  try {
    mkdirSync(directory, { recursive: true });
    try {
      writeFileSync(draft, `${hashOf(body)}\n${body}`);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // The only cost is that the next process compiles again.
  }
}
