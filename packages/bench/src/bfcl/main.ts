import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { readCases } from "./cases.ts";
import { check, type Outcome, type Service } from "./check.ts";
import { breaches, mended } from "./contradictions.ts";
import { generate } from "./generate.ts";

const CASES_PER_FILE = 50;

const [folder] = process.argv.slice(2);
const cases = (folder && existsSync(folder) ? readCases(folder) : []).map((each) => {
  const notes = new Set<string>();
  const parameters = mended(each.parameters, notes);
  for (const note of each.calls.flatMap((call) => breaches(call, parameters))) notes.add(note);
  return { ...each, parameters, notes };
});
if (cases.length === 0)
  console.error("No functions. Give a folder with BFCL's question files and possible_answer/.");

const project = realpathSync(mkdtempSync(join(tmpdir(), "proviso-bfcl-")));
const calls: Record<Outcome, number> = { delivered: 0, refused: 0, repaired: 0 };
let failed = 0;
try {
  const tsconfig = fileURLToPath(new URL("../../../../tsconfig.json", import.meta.url));
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ extends: tsconfig, include: ["."] }));
  writeFileSync(join(project, "package.json"), JSON.stringify({ type: "module" }));
  for (let start = 0; start < cases.length; start += CASES_PER_FILE) {
    const batch = cases.slice(start, start + CASES_PER_FILE);
    const file = join(project, `services-${start}.ts`);
    writeFileSync(file, generate(batch));
    const services = await import(pathToFileURL(file).href);
    for (const [index, each] of batch.entries()) {
      for (const note of each.notes) console.log(`data  ${each.id}: ${note.replace(/^\./, "")}`);
      try {
        const service: Service = new services[`Service${index}`]();
        for (const outcome of await check(each, service)) calls[outcome]++;
      } catch (error) {
        failed++;
        console.log(`FAIL  ${each.id}: ${error instanceof Error ? error.message : error}`);
      }
    }
  }
} finally {
  rmSync(project, { recursive: true, force: true });
}

console.log(`${cases.filter(({ notes }) => notes.size > 0).length} cases contradict their own spec`);
console.log(`${calls.delivered} calls fit their spec and arrived unchanged`);
console.log(
  `${calls.refused + calls.repaired} calls break it: ${calls.refused} refused, ${calls.repaired} repaired`,
);
console.log(`${cases.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || cases.length === 0 ? 1 : 0;
