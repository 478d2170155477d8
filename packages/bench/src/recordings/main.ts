import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { check } from "./check.ts";
import { scenariosOf } from "./scenario.ts";

const [root] = process.argv.slice(2);
const folder = root && join(root, "anthropic");
const names = folder && existsSync(folder) ? readdirSync(folder).sort() : [];
if (names.length === 0)
  console.error("No recordings. Give a folder that has some in its anthropic/ subfolder.");

let failed = 0;
for (const name of names) {
  try {
    const scenarios = scenariosOf(JSON.parse(readFileSync(join(folder ?? "", name), "utf8")).exchanges);
    if (scenarios.length === 0) throw new Error("The file holds no exchanges.");
    for (const scenario of scenarios) await check(scenario);
    console.log(`ok    ${name}: ${scenarios.map(({ stopReason }) => stopReason).join(", ")}`);
  } catch (error) {
    failed++;
    console.log(`FAIL  ${name}: ${error instanceof Error ? error.message : error}`);
  }
}
console.log(`${names.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || names.length === 0 ? 1 : 0;
