import { mkdirSync, type Stats, statSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { drawNode, inert, inertLine, messageOf, misconfigured, spending, takesColour } from "@proviso/core";
import { pageOf } from "./page/page.ts";
import { readTraceFile, traceFilesIn } from "./read.ts";
import {
  endings,
  outlinesOf,
  type Part,
  partOf,
  type Run,
  type RunSummary,
  runsOf,
  summaryOf,
  totalUsage,
} from "./summary.ts";
import { toolTable } from "./tool-table.ts";
import { ToolTally } from "./tool-tally.ts";

/** `proviso trace`. Gives the exit code. */
export async function trace(path: string, options: { html?: string; json?: boolean }): Promise<number> {
  const isFolder = statOf(path)?.isDirectory();
  if (isFolder === undefined) throw misconfigured(`There is no file or folder ${path}.`);
  const files = isFolder ? traceFilesIn(path) : [path];
  if (files.length === 0) throw misconfigured(`There is no .jsonl file in ${path}.`);
  if (options.html !== undefined) checkOutput(options.html, files);

  const tally = new ToolTally();
  const parts: Part[] = [];
  const needsTrees = !isFolder || options.html;
  const warnings: string[] = [];
  const failures: string[] = [];
  for (const file of files) {
    try {
      const read = await readTraceFile(file);
      for (const warning of read.warnings) warnings.push(warning);
      for (const outline of read.runs) {
        tally.add(outline.root);
        parts.push({ ...partOf(outline, file), ...(needsTrees && { outline }) });
      }
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  if (parts.length === 0) throw misconfigured(failures[0] as string);
  warnings.push(...failures.map((failure) => `${failure} The file was skipped.`));
  for (const warning of warnings) console.error(`proviso: ${inertLine(warning, 1000)}`);

  const runs = runsOf(parts);
  const summaries = runs.map(summaryOf);
  const tools = tally.report();
  if (options.html) {
    mkdirSync(dirname(options.html), { recursive: true });
    writeFileSync(options.html, pageOf({ title: basename(resolve(path)), runs, tools, warnings }));
  }
  if (options.json) console.log(inert(JSON.stringify({ version: 1, runs: summaries, tools }, null, 2)));
  else if (options.html) console.log(`Wrote ${inertLine(options.html, 1000)}`);
  else if (isFolder) console.log(`${headline(summaries)}\n\n${toolTable(tools)}`);
  else console.log(trees(runs));
  return failures.length > 0 ? 1 : 0;
}

function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

/** A trace may be an audit log, and swapped arguments must not cost one. */
function checkOutput(out: string, files: string[]): void {
  const existing = statOf(out);
  if (!out || existing?.isDirectory())
    throw misconfigured("--html needs the name of a file, such as trace.html.");
  const isInput = (file: string) =>
    statOf(file)?.ino === existing?.ino && statOf(file)?.dev === existing?.dev;
  if (/\.jsonl$/i.test(out) || (existing && files.some(isInput)))
    throw misconfigured(`--html would write the page over a trace, ${out}. Name an .html file.`);
}

function trees(runs: Run[]): string {
  const colour = takesColour(process.stdout);
  return runs
    .map((run) =>
      outlinesOf(run)
        .map(({ root }) => drawNode(root, { colour, namesItems: true }))
        .join("\n"),
    )
    .join("\n\n");
}

function headline(runs: RunSummary[]): string {
  const usage = totalUsage(runs);
  const figures = [`requests: ${usage.requests}`, ...spending(usage)].join(", ");
  return `Runs: ${inertLine(endings(runs), 1000)} (${figures})`;
}
