// Writes api-report.md and docs/reference.md from the built package. With --check, fails if either is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { reference } from "./api-reference.ts";
import { byName, checker, entries, exportsOf, printer, root, statementsOf, target } from "./built-api.ts";

function declarations(symbols: ts.Symbol[]): string {
  const printed = symbols
    .flatMap(statementsOf)
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
  // The bundler adds a suffix such as $1 to a function's name if it meets that name anywhere else.
  const text = printed
    .join("\n")
    .replace(/^declare /gm, "")
    .replace(/^(function \w+)\$\d+/gm, "$1");
  return `\`\`\`text\n${text}\n\`\`\``;
}

/** A type that is not exported is a part of the API all the same, if an export mentions it. */
function mentionedBy(exported: Set<ts.Symbol>): ts.Symbol[] {
  const seen = new Set(exported);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol && statementsOf(target(symbol)).length > 0) seen.add(target(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of seen) statementsOf(symbol).forEach(visit);
  return [...seen].filter((symbol) => !exported.has(symbol)).sort(byName);
}

function report(): string {
  const all = new Set<ts.Symbol>();
  const sections = entries.map(({ name, file }) => {
    const exported = exportsOf(file);
    const own = [...new Set(exported.map(target))].filter((symbol) => !all.has(symbol));
    for (const symbol of own) all.add(symbol);
    return `## ${name}\n\nExports: ${exported.map((symbol) => `\`${symbol.name}\``).join(", ")}\n\n${declarations(own)}`;
  });
  const intro =
    "# API report\n\n`npm run api` writes this from the built package. A change here is a change to what users rely on.";
  return `${[intro, ...sections, `## Mentioned, but not exported\n\n${declarations(mentionedBy(all))}`].join("\n\n")}\n`;
}

for (const [file, text] of [
  ["api-report.md", report()],
  ["docs/reference.md", await reference()],
] as const) {
  if (!process.argv.includes("--check")) writeFileSync(join(root, file), text);
  else if (readFileSync(join(root, file), "utf8") !== text) {
    console.error(`${file} is out of date. Run npm run api, and read the diff.`);
    process.exitCode = 1;
  }
}
