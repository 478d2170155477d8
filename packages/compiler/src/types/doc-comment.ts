import { type TS, ts } from "../typescript.ts";
import { type Doc, isConstraint } from "./constraints.ts";
import { hasUntrustedComment } from "./untrusted-comment.ts";

/** A whole comment. Constraint tags that follow a `@param` or `@returns` belong to it. */
export interface DocComment extends Doc {
  /** By name as written, such as `query` or `options.limit`. */
  params: Map<string, Doc>;
  returns?: Doc;
}

const docs = new WeakMap<TS.Node, DocComment>();

/** The doc comment of a declaration. It is read from the text, as the compiler drops those within a line. */
export function docOf(node: TS.Node): DocComment {
  const known = docs.get(node);
  if (known) return known;
  const doc = readDoc(node);
  if (hasUntrustedComment(node)) doc.tags.push({ name: "untrusted", text: "" });
  docs.set(node, doc);
  return doc;
}

function readDoc(node: TS.Node): DocComment {
  const modifiers = ts.canHaveModifiers(node) ? (node.modifiers ?? []) : [];
  const name = ts.getNameOfDeclaration(node as TS.Declaration);
  // A comment may stand above the decorators, or between them and the name.
  for (const anchor of [node, ...modifiers, ...(name ? [name] : [])]) {
    const comment = commentBefore(anchor);
    if (comment !== undefined) return parse(comment);
  }
  return { tags: [], params: new Map() };
}

/** Whether a declaration has one of the tags by which schema generators are told to leave it out. */
export function isIgnored(node: TS.Node | undefined): boolean {
  return node !== undefined && docOf(node).tags.some(({ name }) => /^(TJS-)?(ignore|hidden)$/.test(name));
}

function commentBefore(node: TS.Node): string | undefined {
  if (node.pos < 0) return undefined;
  const { text } = node.getSourceFile();
  const opensList = /[{(]/.test(text[node.pos - 1] ?? "");
  // One that ends the previous member's line is about that member.
  const sameLine = ts
    .getTrailingCommentRanges(text, node.pos)
    ?.filter(({ end }) => opensList || !text.slice(end, node.getStart()).includes("\n"));
  return [...(sameLine ?? []), ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])]
    .map(({ pos, end }) => text.slice(pos, end))
    .findLast((comment) => comment.startsWith("/**"));
}

function parse(comment: string): DocComment {
  const body = comment
    .slice(3, -2)
    .replace(/\r\n?/g, "\n")
    .replace(/\n[ \t]*(\* ?)?/g, "\n");
  const startsLine = (index: number) => /(^|\n)\s*$/.test(body.slice(0, index));
  const starts = [
    ...body.matchAll(/```[\s\S]*?```|`[^`\n]*`|(?<=^|\s)@((?:TJS-)?(?:items\.)*\$?[a-zA-Z]+)(?=\s|$)/g),
  ].filter(
    ({ 1: name, index }) =>
      name !== undefined && (isConstraint(name) || /^(param|returns?)$/.test(name) || startsLine(index)),
  );
  const doc: DocComment = { ...described(body.slice(0, starts[0]?.index)), params: new Map() };
  let subject: Doc = doc;
  for (const [position, { 0: tag, 1: name = "", index }] of starts.entries()) {
    const text = body.slice(index + tag.length, starts[position + 1]?.index).trim();
    if (name === "param") {
      const [, bracketed, plain, rest = ""] =
        /^(?:\{.*?\}+\s+)?(?:\[([^\]=\s]+)(?:.*?\](?=\s|$))?|(?:\.{3})?([^\s:]+):?)\s*(?:-\s)?([\s\S]*)$/.exec(
          text,
        ) ?? [];
      subject = described(rest);
      doc.params.set(bracketed ?? plain ?? "", subject);
    } else if (name === "returns" || name === "return") {
      subject = described(text.replace(/^\{(?!@).*?\}+\s*/, ""));
      doc.returns = subject;
    } else if (/^(summary|description|remarks)$/.test(name)) {
      doc.description = [doc.description, described(text).description].filter(Boolean).join("\n\n");
    } else {
      // On a line of their own these are about the whole method, even below a `@param`.
      const isGeneral = /^(example|deprecated)$/.test(name) && startsLine(index);
      (isGeneral ? doc : subject).tags.push({ name, text });
    }
  }
  return doc;
}

function described(text: string): Doc {
  const description = text
    .replace(/\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g, (_, target, label) => label || target)
    .trim();
  return description ? { description, tags: [] } : { tags: [] };
}
