import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Compiled, compile } from "./compile.ts";
import { areUnchanged, hashOf, type Installed } from "./dependencies.ts";
import { pack, unpack } from "./packed-json.ts";
import { sessions } from "./session.ts";

/** Raise this whenever the same source would give a different result. */
const VERSION = 11;

/** For a build, which has no reader to keep a session in. */
const sharedSession = sessions({ isBuild: true });

/** A file's signatures, from the cache if nothing that they depend on has changed. */
export function compileCached(
  file: string,
  directory = defaultCacheDirectory(file),
  installed?: Installed,
  session = sharedSession,
): Compiled {
  const cached = directory === undefined ? undefined : readCached(directory, file, installed);
  if (cached) return cached;
  const compiled = compile(file, session());
  // What mends an unresolved type, such as installing a package, need not touch any file that was read.
  if (directory !== undefined && !compiled.signatures.unresolved) writeCached(directory, file, compiled);
  return compiled;
}

/** `node_modules/.cache/proviso` in the nearest folder above `file` that has a `node_modules`. */
function defaultCacheDirectory(file: string): string | undefined {
  const folder = dirname(file);
  if (folder === file) return undefined;
  const modules = join(folder, "node_modules");
  return existsSync(modules) ? join(modules, ".cache", "proviso") : defaultCacheDirectory(folder);
}

function entryPath(directory: string, file: string): string {
  return join(directory, `types-v${VERSION}-${hashOf(file)}.json`);
}

/** What was stored for a source file, if it is intact and nothing that it depends on has changed. */
function readCached(directory: string, file: string, installed?: Installed): Compiled | undefined {
  try {
    const [checksum, body = ""] = readFileSync(entryPath(directory, file), "utf8").split("\n");
    if (checksum !== hashOf(body)) return undefined;
    const { signatures, dependencies } = JSON.parse(body);
    if (!areUnchanged(dependencies, installed)) return undefined;
    return { signatures: unpack(signatures) as Compiled["signatures"], dependencies };
  } catch {
    return undefined;
  }
}

/** Stores a result, if the disk allows. Another process sees the whole entry or none of it. */
function writeCached(directory: string, file: string, compiled: Compiled): void {
  const path = entryPath(directory, file);
  const draft = `${path}.${crypto.randomUUID()}.tmp`;
  const body = JSON.stringify({ ...compiled, signatures: pack(compiled.signatures) });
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
