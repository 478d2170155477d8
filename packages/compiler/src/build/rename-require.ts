import { ts } from "../typescript.ts";
import { parse } from "./syntax-tree.ts";
import { type Edit, edited } from "./transform.ts";

/** As long as `require`, so that no column of a call moves. */
const ALIAS = "$equire";

/** Calls an imported `require` by another name, since webpack takes any call of that name for a module to bundle. */
export function renameRequire(code: string, file: string): string {
  if (!/\bimport\s*\{[^}]*\brequire\b/.test(code)) return code;
  const { nodes } = parse(file, code);
  const specifier = nodes.filter(ts.isImportSpecifier).find(({ name }) => name.text === "require");
  if (!specifier) return code;
  const calls = nodes
    .filter(ts.isCallExpression)
    .filter(({ expression }) => ts.isIdentifier(expression) && expression.text === "require")
    .map(({ expression }): Edit => ({ at: expression.getStart(), end: expression.end, text: ALIAS }));
  const imported = (specifier.propertyName ?? specifier.name).getText();
  // The old name stays if anything else has it, such as a `typeof require`.
  const uses = nodes.filter(
    (node) => ts.isIdentifier(node) && node.text === "require" && node.parent !== specifier,
  );
  const at = specifier.getStart();
  const text = `${imported} as ${ALIAS}`;
  const renamed = uses.length > calls.length ? { at, text: `${text}, ` } : { at, end: specifier.end, text };
  return calls.length === 0 ? code : edited(code, [renamed, ...calls]);
}
