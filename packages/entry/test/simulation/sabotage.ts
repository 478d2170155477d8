// Shows that the simulation can fail. For each law, it breaks the code that upholds it, in a copy of the sources, and
// expects the simulation to find that law broken.
//   npx tsx packages/entry/test/simulation/sabotage.ts
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inProcess } from "./batch.ts";
import type { Law } from "./world.ts";

/** A law, a file of core, some code that the file has once, and what to put in its place. */
type Sabotage = [law: Law, file: string, code: string, broken: string];

const SABOTAGE: Sabotage[] = [
  ["Once", "once/write-status.ts", 'hasIntent ? "in_doubt" : "not_run"', '"not_run"'],
  ["Checked", "storage/removed-ids.ts", "if (lastCall > 0)", "if (false)"],
  ["Trust", "once/give-again.ts", "noteHandedOver(context, value, work.conversation);", ";"],
  ["Apart", "settings/caller.ts", "if (owner?.identity === caller?.identity) {", "return undefined; {"],
  ["Hidden", "once/give-again.ts", "work.scrubbed(value, scrub)", "value"],
  ["Same", "once/give-again.ts", "for (const stored of calls)", "for (const stored of [])"],
  ["Same", "cache/askings.ts", "if (number === count) this.#counts.set(key, count + 1);", ""],
  ["Same", "context/start-write.ts", "return part.writes > 0;", "return false;"],
  ["Ends", "settings/bindings.ts", "await abortable(signal, () => pending)", "await pending"],
];

const root = fileURLToPath(new URL("../../../..", import.meta.url));

async function isFound([law, file, code, broken]: Sabotage): Promise<boolean> {
  const copy = mkdtempSync(join(tmpdir(), "proviso-sabotage-"));
  try {
    for (const name of ["package.json", "tsconfig.json", "packages"])
      cpSync(join(root, name), join(copy, name), {
        recursive: true,
        filter: (path) => !path.endsWith("node_modules"),
      });
    symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
    const path = join(copy, "packages/core/src", file);
    const parts = readFileSync(path, "utf8").split(code);
    if (parts.length !== 2) throw new Error(`${file} no longer has this just once: ${code}`);
    writeFileSync(path, parts.join(broken));
    const { findings, seen } = await inProcess({ seed: 1, count: 5000, most: 1, law }, copy);
    console.log(
      `${law}, with ${file} broken: ${findings[0] ? `found after ${seen.programs} programs. ${findings[0].breach.what}` : "NOT FOUND"}`,
    );
    return findings.length > 0;
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

const left = [...SABOTAGE];
async function work(): Promise<void> {
  for (let next = left.shift(); next; next = left.shift()) if (!(await isFound(next))) process.exitCode = 1;
}
await Promise.all([work(), work()]);
