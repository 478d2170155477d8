import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { normalize, relative, resolve } from "node:path";
import { messageOf, misconfigured } from "@proviso/core";
import { readTracked } from "../project/dependencies.ts";
import { type Origins, originsOf } from "../project/source-map.ts";
import { type TS, ts } from "../typescript.ts";
import { type Insertion, insertionsFor, type Link } from "./insertions.ts";
import { parse } from "./syntax-tree.ts";
import { type Edit, edited, isSource, relativeSpecifier } from "./transform.ts";

/** A JavaScript file, and the one TypeScript file that it was compiled from. */
interface Output {
  file: string;
  source: Origins["sources"][number];
  origins: Origins;
}

/** Goes before what was embedded, and gives its length, so that a later run can take it out. */
const MARK = /\/\*proviso:(\d+)\*\//;

/**
 * Writes schemas into the JavaScript that another compiler has put in `folder`, one file for each source. Source maps
 * say where each class came from. Gives the errors, ready to print; if there are any, no file is changed.
 */
export function embedSchemas(folder: string): string[] {
  const outputs = outputsIn(resolve(folder));
  const outputOf = new Map(outputs.map(({ file, source }) => [source.file, file]));
  const changed = new Map<string, string>();
  const errors: string[] = [];
  for (const output of outputs) {
    try {
      const before = readFileSync(output.file, "utf8");
      const after = withSchemas(withoutSchemas(before), output, outputOf);
      if (after !== before) changed.set(output.file, after);
    } catch (error) {
      errors.push(messageOf(error));
    }
  }
  if (errors.length === 0) for (const [file, code] of changed) writeFileSync(file, code);
  return errors;
}

function outputsIn(folder: string): Output[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw misconfigured(`There is no folder ${folder}. Build first, and name the build's output folder.`);
  const outputs = readdirSync(folder, { recursive: true, encoding: "utf8" }).flatMap((name): Output[] => {
    const file = resolve(folder, name);
    const origins = /\.[cm]?js$/.test(name) && !name.includes("node_modules") ? originsOf(file) : undefined;
    const source = origins?.sources.find(({ file }) => isSource(file) && existsSync(file));
    if (!origins || !source) return [];
    if (origins.sources.length > 1)
      throw misconfigured(`${file} is a bundle. Give the bundler proviso/plugin, in place of this command.`);
    return [{ file, source, origins }];
  });
  if (outputs.length > 0) return outputs;
  throw misconfigured(
    `No JavaScript in ${folder} has a source map that leads to a TypeScript file. Set "sourceMap": true in the ` +
      "tsconfig and build again. For a bundle, use proviso/plugin.",
  );
}

/** An incremental build leaves a file as it was, though a type that it imports has changed. */
function withoutSchemas(code: string): string {
  const found = MARK.exec(code);
  if (!found) return code;
  const end = found.index + found[0].length + Number(found[1]);
  return code.slice(0, found.index) + withoutSchemas(code.slice(end));
}

function withSchemas(code: string, output: Output, outputOf: ReadonlyMap<string, string>): string {
  const { file, source } = output;
  const text = readTracked(source.file)?.text ?? "";
  let parsed: ReturnType<typeof parse> | undefined;
  const emitted = () => (parsed ??= parse(file, code));

  const imports: string[] = [];
  const link: Link = (from) => {
    const target = from.isPackage ? from.file : outputOf.get(normalize(from.file));
    if (!target) return undefined;
    const specifier = JSON.stringify(from.isPackage ? target : relativeSpecifier(file, target));
    const { tree } = emitted();
    if (!ts.isExternalModule(tree)) return `require(${specifier})[${JSON.stringify(from.export)}]`;
    const alias = `__provisoClass${imports.length}`;
    imports.push(`import { ${from.export} as ${alias} } from ${specifier};`);
    return alias;
  };
  const insertions = insertionsFor(text, source.file, link);
  if (insertions.length === 0) return code;

  const stale = () =>
    misconfigured(
      `${relative(".", file)} does not match ${relative(".", source.file)}. Build again, without minifying.`,
    );
  if (source.text !== undefined && source.text.replace(/^\uFEFF/, "") !== text) throw stale();
  const placesOf = placeFinder(emitted(), parse(source.file, text), output.origins);
  const edits = insertions.map((insertion): Edit => {
    const [at, ...rivals] = placesOf(insertion);
    if (at === undefined || rivals.length > 0) throw stale();
    return { at, text: insertion.code };
  });
  // After the last statement, so that no line moves and the link to the source map stays last.
  if (imports.length > 0) edits.push({ at: emitted().tree.statements.end, text: `;${imports.join("")}` });
  return edited(
    code,
    edits.map(({ at, text }) => ({ at, text: `/*proviso:${text.length}*/${text}` })),
  );
}

/** Gives the offsets in the output that stand for an insertion's offset in the source. */
function placeFinder(output: ReturnType<typeof parse>, source: ReturnType<typeof parse>, origins: Origins) {
  /** The innermost node of a kind that holds the source of `node`. */
  function sourceOf<T extends TS.Node>(node: TS.Node, isKind: (node: TS.Node) => node is T): T | undefined {
    const { line, character } = output.tree.getLineAndCharacterOfPosition(node.getStart());
    const origin = origins.originOf(line + 1, character + 1);
    const lineStart = origin && source.tree.getLineStarts()[origin.line - 1];
    if (!origin || lineStart === undefined) return undefined;
    const at = lineStart + origin.column - 1;
    return source.nodes.findLast((each): each is T => isKind(each) && each.getStart() <= at && at < each.end);
  }

  const classes = output.nodes.filter(ts.isClassLike).map((node) => {
    // A compiler may rename a class or wrap it in another, but a method stays in its own.
    const method = node.members.find((member) => ts.isMethodDeclaration(member) && !isAdded(member));
    const original = sourceOf(method?.name ?? node.heritageClauses?.[0]?.types[0] ?? node, ts.isClassLike);
    return { at: original && original.end - 1, place: node.end - 1 };
  });
  /** Such as the method that Nest's Swagger plugin writes into a class. */
  function isAdded({ name }: TS.MethodDeclaration): boolean {
    return sourceOf(name, ts.isMethodDeclaration)?.name.getText() !== name.getText();
  }

  // CommonJS output calls an import as `(0, proviso.schemaOf)()`.
  const calleeOf = ({ expression }: TS.CallExpression) => /([\w$]+)\)?$/.exec(expression.getText())?.[1];
  const calls = output.nodes
    .filter(ts.isCallExpression)
    .filter((node) => node.arguments.length === 0)
    .flatMap((node) => {
      const original = sourceOf(node, ts.isCallExpression);
      const isSame = original && ["schemaOf", calleeOf(original)].includes(calleeOf(node));
      return isSame ? [{ at: original.end - 1, place: node.end - 1 }] : [];
    });

  return ({ kind, at }: Insertion) =>
    (kind === "member" ? classes : calls).filter((each) => each.at === at).map(({ place }) => place);
}
