import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

/** A path in a folder that goes when the test ends. */
export function scratch(name: string): string {
  const folder = mkdtempSync(join(tmpdir(), "proviso-released-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

/** The files that a release wrote. */
export function filesOf(release: string) {
  const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${release}/${name}`, import.meta.url));
  return {
    fixture,
    /** Opening a database may write to it. */
    copyOf(name: string): string {
      const file = scratch(name);
      copyFileSync(fixture(name), file);
      return file;
    },
  };
}
