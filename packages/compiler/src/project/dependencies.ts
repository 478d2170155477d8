import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { encodingOf, sha256 } from "@proviso/core";

/** A file as it was when read. `null` stands for one that was looked for and absent. */
export type Fingerprint = { hash: string; stamp?: string } | null;

/** The files that a result was worked out from, by path. */
export type Dependencies = Record<string, Fingerprint>;

/** Some file systems keep times this coarsely, so a newer file can change again and keep its stamp. */
const SETTLED_MS = 2000;

/** A short digest of some text. */
export function hashOf(text: string): string {
  return sha256(text).slice(0, 32);
}

function stampOf(file: string): string | undefined {
  const { size, mtimeMs, ctimeMs, ino } = statSync(file);
  return Date.now() - ctimeMs > SETTLED_MS ? `${size}:${mtimeMs}:${ctimeMs}:${ino}` : undefined;
}

/** Whether a file is in an encoding that tsc would misread, such as Windows-1252. */
export function isMisread(file: string): boolean {
  const bytes = readFileSync(file);
  return encodingOf(bytes) === "utf-8" && !isUtf8(bytes);
}

/** A file's text and fingerprint, or `undefined` if it cannot be read. */
export function readTracked(file: string): { text: string; hash: string; stamp?: string } | undefined {
  try {
    const stamp = stampOf(file);
    const bytes = readFileSync(file);
    const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
    return { text, hash: hashOf(text), stamp };
  } catch {
    return undefined;
  }
}

/** Notes in `dependencies` what was read from a file, or that nothing was, and gives the text. */
export function noted(
  file: string,
  read: ReturnType<typeof readTracked>,
  dependencies: Dependencies,
): string | undefined {
  dependencies[file] = read ? { hash: read.hash, stamp: read.stamp } : null;
  return read?.text;
}

/** Whether a file is part of an installed package. */
export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

/** The hashes that installed packages' files were found to have. Most files of a project import the same packages. */
export type Installed = Map<string, string>;

/** Whether every file has the content that it had. One that is in `installed` is not looked at again. */
export function areUnchanged(dependencies: Dependencies, installed?: Installed): boolean {
  return Object.entries(dependencies).every(([file, before]) => {
    if (before && installed?.get(file) === before.hash) return true;
    if (!isUnchanged(file, before)) return false;
    if (before && isInstalled(file)) installed?.set(file, before.hash);
    return true;
  });
}

/** A file whose stamp is the same is not read. */
function isUnchanged(file: string, before: Fingerprint): boolean {
  try {
    if (before === null) return !statSync(file, { throwIfNoEntry: false })?.isFile();
    return (
      (before.stamp !== undefined && before.stamp === stampOf(file)) ||
      before.hash === readTracked(file)?.hash
    );
  } catch {
    return before === null;
  }
}
