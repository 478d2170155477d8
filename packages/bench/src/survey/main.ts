import { statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { causeOf } from "./judge.ts";
import { survey } from "./survey.ts";

const USAGE =
  "Usage: survey <tsconfig or its folder> [--bind user,trx,RequestContext] [--classes Service$] [--cost] [--json file]";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    bind: { type: "string", default: "" },
    classes: { type: "string", default: "Service$" },
    cost: { type: "boolean", default: false },
    json: { type: "string" },
  },
});
const [given = ""] = positionals;
const found = statSync(given, { throwIfNoEntry: false });
if (!found || positionals.length > 1) {
  console.error(USAGE);
  process.exit(2);
}

const tsconfig = resolve(found.isDirectory() ? join(given, "tsconfig.json") : given);
const bind = values.bind.split(",").filter(Boolean);
const { rows, cost } = await survey(tsconfig, {
  bind,
  classes: new RegExp(values.classes),
  cost: values.cost,
});
if (values.json) writeFileSync(values.json, JSON.stringify({ rows, cost }, null, 2));

const errors = rows.filter(({ error }) => error);
const wrong = rows.filter(({ wrong }) => wrong.length > 0);
const usable = rows.filter((row) => !row.error && row.wrong.length === 0);
const count = (title: string, { length }: unknown[]) =>
  console.log(`${String(length).padStart(5)}  ${title} (${((100 * length) / rows.length).toFixed(1)}%)`);
function tally(causesOfEach: string[][]): void {
  const all = causesOfEach.flatMap((causes) => [...new Set(causes)]);
  const counts = [...new Set(all)].map(
    (cause) => [all.filter((each) => each === cause).length, cause] as const,
  );
  for (const [methods, cause] of counts.sort(([a], [b]) => b - a))
    console.log(`${String(methods).padStart(12)}  ${cause}`);
}

console.log(`${String(rows.length).padStart(5)}  methods`);
count("give a usable spec", usable);
count(
  "of all are usable with a warning",
  usable.filter(({ warnings }) => warnings.length > 0),
);
tally(usable.map(({ warnings }) => warnings.map(causeOf)));
count("give an error", errors);
tally(errors.map(({ error = "" }) => [causeOf(error)]));
count("are wrong without a warning", wrong);
for (const row of wrong) console.log(`${" ".repeat(14)}${row.method}: ${row.wrong.join(", ")}`);

const targets = [usable.length >= 0.9 * rows.length, wrong.length === 0];
if (cost) {
  const compare = (title: string, ours: number, theirs: number, unit: string, most: number) => {
    console.log(
      `${title}: ${ours.toFixed(1)} against ${theirs.toFixed(1)} ${unit}, ${(ours / theirs).toFixed(2)} times (at most ${most})`,
    );
    targets.push(ours <= most * theirs);
  };
  compare("CPU of a cold reading, and of tsc", cost.reading.cpuSeconds, cost.typeCheck.cpuSeconds, "s", 1.5);
  compare("Peak memory of each", cost.reading.megabytes, cost.typeCheck.megabytes, "MB", 1.5);
  compare("Added by a build, and tsc's output", cost.addedBytes / 1000, cost.outputBytes / 1000, "KB", 1);
}
process.exitCode = targets.every(Boolean) ? 0 : 1;
