// Makes docs/reference.md: each export with its signatures, its members and their doc comments.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { anchorsOf } from "./anchors.ts";
import { byName, checker, entries, exportsOf, printer, root, statementsOf, target } from "./built-api.ts";

/** Types that only steer inference, and tell a reader nothing. */
const INFERENCE_ONLY = /^(Inferring<|InputCheck<|\{ \[Key in Given\])/;
/** Of overloads that share a comment, as the ten of `pipe` do, this many are shown. */
const MOST_OVERLOADS = 3;

/** A heading and what is under it. */
interface Section {
  level: number;
  title: string;
  symbol?: ts.Symbol;
  text?: string;
  /** The package's own types that its text names. */
  mentions?: Set<ts.Symbol>;
}

function commentOf(node: ts.Node): string {
  const doc = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc).at(-1);
  return (ts.getTextOfJSDocComment(doc?.comment) ?? "")
    .replace(/\{@link (\S+?) ?\}/g, "`$1`")
    .replace(/(?<!\n)\n(?!\n)/g, " ")
    .trim();
}

/** A declaration on one line, without modifiers or what only the compiler needs. */
function print(declaration: ts.Node, mentions: Set<ts.Symbol>): string {
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isIntersectionTypeNode(node)) {
      const kept = node.types.filter((type) => !INFERENCE_ONLY.test(type.getText()));
      if (kept.length === 1) return visit(kept[0] as ts.Node);
    }
    if (ts.isTypeReferenceNode(node)) {
      if (node.typeName.getText() === "NoInfer") return visit(node.typeArguments?.[0] as ts.Node);
      const symbol = checker.getSymbolAtLocation(node.typeName);
      if (symbol && statementsOf(target(symbol)).length > 0) mentions.add(target(symbol));
    }
    if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) {
      const parameters = node.parameters.map(withoutPattern).map(visit) as ts.ParameterDeclaration[];
      const type = node.type && (visit(node.type) as ts.TypeNode);
      return ts.factory.createMethodSignature(
        undefined,
        node.name ?? "",
        undefined,
        undefined,
        parameters,
        type,
      );
    }
    return ts.visitEachChild(node, visit, undefined);
  };
  return printer
    .printNode(ts.EmitHint.Unspecified, visit(declaration), declaration.getSourceFile())
    .replace(/\s+/g, " ")
    .replace(/^(declare |readonly )+|;$|;(?= \})|(?<=\[) | (?=\])/g, "");
}

/** A destructured parameter is shown by a name, since its type lists the same properties. */
function withoutPattern(parameter: ts.ParameterDeclaration): ts.ParameterDeclaration {
  if (ts.isIdentifier(parameter.name)) return parameter;
  const { questionToken, type } = parameter;
  return ts.factory.createParameterDeclaration(undefined, undefined, "options", questionToken, type);
}

const fenced = (lines: string[]) => `\`\`\`text\n${lines.join("\n")}\n\`\`\``;

/** Each overload under its own comment. One that has none, or the same, goes with the one before. */
function overloads(name: string, nodes: ts.FunctionDeclaration[], mentions: Set<ts.Symbol>): string[] {
  const groups: { comment: string; lines: string[] }[] = [];
  for (const node of nodes) {
    const comment = commentOf(node);
    const isBare = node.parameters[0]?.name.getText() === "decorated";
    const isDecorator = /^(Class)?Decorator/.test(node.type?.getText() ?? "");
    const signature = isBare
      ? ""
      : print(isDecorator ? withoutResult(node) : node, mentions).replace(/^[\w$]+/, "");
    const line = `${isBare || isDecorator ? "@" : ""}${name}${signature}`;
    const last = groups.at(-1);
    if (last && (!comment || comment === last.comment)) last.lines.push(line);
    else groups.push({ comment, lines: [line] });
  }
  return groups.flatMap(({ comment, lines }) => {
    const more = lines.splice(MOST_OVERLOADS).length;
    return [fenced(more ? [...lines, `// and ${more} more like these`] : lines), comment];
  });
}

function withoutResult({ name, parameters }: ts.FunctionDeclaration): ts.FunctionDeclaration {
  const none = undefined;
  return ts.factory.createFunctionDeclaration(none, none, name, none, parameters, none, none);
}

/** The public members of an interface or a class, inherited ones included. */
function members(symbol: ts.Symbol, isConstructed: boolean, mentions: Set<ts.Symbol>): string {
  const constructors = isConstructed ? [symbol.members?.get(ts.InternalSymbolName.Constructor)] : [];
  const isShown = (node: ts.Declaration) =>
    node.getSourceFile().fileName.startsWith(join(root, "dist")) &&
    !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !/^[#[]/.test(ts.getNameOfDeclaration(node)?.getText() ?? "");
  return [...constructors, ...checker.getDeclaredTypeOfSymbol(symbol).getProperties()]
    .flatMap((member) => member?.declarations ?? [])
    .filter(isShown)
    .map((node) => {
      const code = print(node, mentions).replace(/^constructor/, `new ${symbol.name}`);
      const quoted = code.includes("`") ? `\`\` ${code} \`\`` : `\`${code}\``;
      return `- ${[quoted, commentOf(node).replace(/\s+/g, " ")].filter(Boolean).join(": ")}`;
    })
    .join("\n");
}

function describe(name: string, symbol: ts.Symbol, isValue: boolean): Section {
  const mentions = new Set<ts.Symbol>();
  const [node, ...others] = symbol.declarations as [ts.Declaration, ...ts.Declaration[]];
  let parts: string[];
  if (ts.isFunctionDeclaration(node))
    parts = overloads(name, [node, ...others.filter(ts.isFunctionDeclaration)], mentions);
  else if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node))
    parts = [commentOf(node), members(symbol, isValue, mentions)];
  else parts = [fenced([print(node, mentions)]), commentOf(node)];
  mentions.delete(symbol);
  return { level: 3, title: name, symbol, text: parts.filter(Boolean).join("\n\n"), mentions };
}

async function sections(): Promise<Section[]> {
  const values: Section[] = [];
  const types = new Map<ts.Symbol, string>();
  for (const { name, file } of entries) {
    const module = await import(pathToFileURL(file.replace(/d\.ts$/, "js")).href);
    values.push({ level: 2, title: name });
    for (const exported of exportsOf(file)) {
      const symbol = target(exported);
      if (symbol.getDocumentationComment(checker).length === 0)
        throw new Error(`The export ${exported.name} has no doc comment.`);
      const alias = values.find((section) => section.symbol === symbol);
      if (!(exported.name in module)) types.set(symbol, types.get(symbol) ?? name);
      else if (alias) alias.title += `, ${exported.name}`;
      else values.push(describe(exported.name === "default" ? symbol.name : exported.name, symbol, true));
    }
  }

  const exported = [...types]
    .sort(([a], [b]) => byName(a, b))
    .map(([symbol, from]) => {
      const section = describe(symbol.name, symbol, false);
      return from === "proviso" ? section : { ...section, text: `From \`${from}\`.\n\n${section.text}` };
    });
  const known = new Map([...values, ...exported].map((section) => [section.symbol, section]));
  const others: Section[] = [];
  for (const { mentions = [] } of [...values, ...exported]) follow(mentions);
  function follow(mentions: Iterable<ts.Symbol>): void {
    for (const symbol of mentions) {
      if (known.has(symbol)) continue;
      const section = describe(symbol.name, symbol, false);
      known.set(symbol, section);
      others.push(section);
      follow(section.mentions ?? []);
    }
  }
  others.sort((a, b) => a.title.localeCompare(b.title, "en"));
  return [
    ...values,
    { level: 2, title: "Types", text: "Import these from `proviso`, unless one says otherwise." },
    ...exported,
    { level: 2, title: "Types that are not exported", text: "The entries above mention these." },
    ...others,
  ];
}

function topics(): Section {
  const links = readdirSync(join(root, "docs/reference"))
    .map((file) => {
      const title = /^# (.*)/.exec(readFileSync(join(root, "docs/reference", file), "utf8"))?.[1];
      return `- [${title}](reference/${file})`;
    })
    .sort();
  return {
    level: 1,
    title: "Reference",
    text: `These pages have the limits, formats and rare cases:\n\n${links.join("\n")}

The rest of this page lists every export, with its signatures and options. \`npm run api\` writes it from the built
package. Type parameters, such as \`T\` and \`Input\`, are inferred for you, so their declarations are left out.`,
  };
}

export async function reference(): Promise<string> {
  const all = [topics(), ...(await sections())];
  const anchors = anchorsOf(all.map(({ title }) => title));
  const link = (section: Section) => `[${section.title}](#${anchors[all.indexOf(section)]})`;
  const written = all.map(({ level, title, text, mentions }) => {
    const named = all.filter(({ symbol }) => symbol && mentions?.has(symbol));
    const below = level === 1 ? all.filter((section) => section.level === 2) : [];
    return [
      `${"#".repeat(level)} ${title}`,
      text,
      below.map(link).join(" · "),
      named.length > 0 && `See ${named.map(link).join(", ")}.`,
    ]
      .filter(Boolean)
      .join("\n\n");
  });
  return `${written.join("\n\n")}\n`;
}
