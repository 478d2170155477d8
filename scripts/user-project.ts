import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The environment of a reader who has no key. */
export const USER_ENV = { ...process.env, ANTHROPIC_API_KEY: "", PROVISO_MODEL: undefined, FORCE_COLOR: "0" };

/** Makes a temporary project that has the built package, and these others from the workspace. */
export function userProject(packages: readonly string[]): string {
  const project = mkdtempSync(join(tmpdir(), "proviso-docs-"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  mkdirSync(join(project, "node_modules"));
  symlinkSync(root, join(project, "node_modules/proviso"), "junction");
  for (const name of packages)
    symlinkSync(join(root, "node_modules", name), join(project, "node_modules", name), "junction");
  return project;
}
