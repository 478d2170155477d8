// The declarations of the built package.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

export const root = join(fileURLToPath(import.meta.url), "../..");
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
export const entries = Object.entries<string>(manifest.exports)
  .filter(([, file]) => file.endsWith(".js"))
  .map(([subpath, file]) => ({
    name: `proviso${subpath.slice(1)}`,
    file: join(root, file.replace(/js$/, "d.ts")),
  }));

const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, types: ["node"] },
);
export const checker = program.getTypeChecker();
export const printer = ts.createPrinter({ removeComments: true });

export const target = (symbol: ts.Symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
export const byName = (a: ts.Symbol, b: ts.Symbol) => a.name.localeCompare(b.name, "en");

export function exportsOf(file: string): ts.Symbol[] {
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`There is no ${file}. Run npm run build first.`);
  return checker.getExportsOfModule(module).sort(byName);
}

/** The top-level statements of the package that declare a symbol. */
export function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(
      (node) =>
        node.parent && ts.isSourceFile(node.parent) && node.parent.fileName.startsWith(join(root, "dist")),
    );
}
